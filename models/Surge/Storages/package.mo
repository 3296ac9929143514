within Surge;
package Storages "Storages beyond the upright open tank"
end Storages;
