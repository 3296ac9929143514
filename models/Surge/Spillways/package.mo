within Surge;
package Spillways "Ways to shed surplus water beyond the plain Overflow"
end Spillways;
