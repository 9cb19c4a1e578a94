// A disc of radius 2 mm: a small square on the axis, where the viscosity peaks, and four blocks round it.
R = 0.002;
a = 0.0005;
Point(9) = {0, 0, 0};
For i In {0:3}
  angle = (i + 0.5)*Pi/2;
  Point(1 + i) = {Sqrt(2)*a*Cos(angle), Sqrt(2)*a*Sin(angle), 0};
  Point(5 + i) = {R*Cos(angle), R*Sin(angle), 0};
EndFor
For i In {0:3}
  next = (i + 1)%4;
  Line(1 + i) = {1 + i, 1 + next};
  Circle(5 + i) = {5 + i, 9, 5 + next};
  Line(9 + i) = {1 + i, 5 + i};
EndFor
For i In {0:3}
  Curve Loop(1 + i) = {9 + i, 5 + i, -(9 + (i + 1)%4), -(1 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor
Curve Loop(5) = {1:4};
Plane Surface(5) = {5};
Transfinite Curve{1:12} = 3;
Transfinite Surface{1:5};
Recombine Surface{1:5};
Physical Curve("wall") = {5:8};
Physical Surface("blood") = {1:5};
