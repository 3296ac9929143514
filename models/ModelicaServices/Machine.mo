within ModelicaServices;
package Machine "The limits of numbers. Sums and products of inf and small must still be numbers"
  final constant Real eps = 2.220446049250313e-16 "The least number that changes 1 when added to it";
  final constant Real small = 1e-60;
  final constant Real inf = 1e60;
  final constant Integer Integer_inf = 2147483647;
end Machine;
