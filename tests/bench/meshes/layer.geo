// A boundary-layer mesh of 16 x 20 cells. Those on the plate are 100 times as long as thick, and
// each row is 1.3 times as thick as the one below.
columns = 16;
rows = 20;
growth = 1.3;
height = 1 / columns / 100 * (growth^rows - 1) / (growth - 1);

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, height, 0};
Point(4) = {0, height, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {4, 3};
Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4};
Plane Surface(1) = {1};

Transfinite Curve{1, 3} = columns + 1;
Transfinite Curve{2, 4} = rows + 1 Using Progression growth;
Transfinite Surface{1};
Recombine Surface{1};

Physical Curve("plate") = {1};
Physical Curve("outlet") = {2};
Physical Curve("top") = {3};
Physical Curve("inlet") = {4};
Physical Surface("fluid") = {1};
