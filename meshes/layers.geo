// A section of ground, 10 long: soil to a depth of 1, on rock. A shot is fired at its top left.
DefineConstant[h = 0.05];

Point(1) = {0, 0, 0, h};
Point(2) = {0, -1, 0, h};
Point(3) = {0, -3, 0, h};
Point(4) = {10, -3, 0, h};
Point(5) = {10, -1, 0, h};
Point(6) = {10, 0, 0, h};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6};
Curve Loop(2) = {2, 3, 4, -7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

Physical Point("shot") = {1};
Physical Surface("soil") = {1};
Physical Surface("rock") = {2};
