// The unit square as a torus of near-equilateral triangles: n nodes per row, and every other row
// shifted by half a spacing, so that the left and right sides are zigzags. n = 52 gives the 6240
// triangles of parameter_files/nonstandard/. Use it with Periodic = x, y.
DefineConstant[n = 52];
rows = 2 * Round(15 * n / 26);

For j In {0 : rows}
  shift = (j % 2) / (2 * n);
  Point(2 * j + 1) = {shift, j / rows, 0};
  Point(2 * j + 2) = {1 + shift, j / rows, 0};
  Line(3 * j + 1) = {2 * j + 1, 2 * j + 2};
  Transfinite Curve{3 * j + 1} = n + 1;
EndFor

For j In {0 : rows - 1}
  Line(3 * j + 2) = {2 * j + 2, 2 * j + 4};
  Line(3 * j + 3) = {2 * j + 3, 2 * j + 1};
  Transfinite Curve{3 * j + 2, 3 * j + 3} = 2;
  Curve Loop(j + 1) = {3 * j + 1, 3 * j + 2, -(3 * j + 4), 3 * j + 3};
  Plane Surface(j + 1) = {j + 1};
  // Each parallelogram is cut along its short diagonal.
  If (j % 2 == 0)
    Transfinite Surface{j + 1} = {2 * j + 1, 2 * j + 2, 2 * j + 4, 2 * j + 3} Left;
  Else
    Transfinite Surface{j + 1} = {2 * j + 1, 2 * j + 2, 2 * j + 4, 2 * j + 3} Right;
  EndIf
EndFor

Physical Surface("domain") = {1 : rows};
