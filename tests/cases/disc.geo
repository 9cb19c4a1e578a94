// A disc of radius 2 mm in five blocks.
R = 0.002;
a = 0.0005;
s = R/Sqrt(2);
Point(1) = {0, 0, 0};
Point(2) = {a, a, 0};
Point(3) = {-a, a, 0};
Point(4) = {-a, -a, 0};
Point(5) = {a, -a, 0};
Point(6) = {s, s, 0};
Point(7) = {-s, s, 0};
Point(8) = {-s, -s, 0};
Point(9) = {s, -s, 0};
For i In {0:3}
j = (i+1)%4;
Line(1+i) = {2+i, 2+j};
Circle(5+i) = {6+i, 1, 6+j};
Line(9+i) = {2+i, 6+i};
EndFor
Curve Loop(5) = {1:4};
Plane Surface(5) = {5};
For i In {0:3}
Curve Loop(1+i) = {9+i, 5+i, -(9+(i+1)%4), -(1+i)};
Plane Surface(1+i) = {1+i};
EndFor
Transfinite Curve{1:12} = 3;
Transfinite Surface{1:5};
Recombine Surface{1:5};
Physical Curve("wall") = {5:8};
Physical Surface("f") = {1:5};
