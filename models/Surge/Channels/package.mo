within Surge;
package Channels "Open channels of trapezoidal section"
end Channels;
