// A cylinder in a channel.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2.2, 0.41};
Disk(2) = {0.2, 0.2, 0, 0.05};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

// Curved quadrilaterals only. Cells of high degree can be large.
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.ElementOrder = 4;
Mesh.MeshSizeMax = 0.11;
Mesh.MeshSizeFromCurvature = 12;

// The names that the case file uses. Gmsh saves only what is in a group, so the fluid needs one.
e = 1e-3;
inlet() = Curve In BoundingBox{-e, -e, -e, e, 0.41 + e, e};
outlet() = Curve In BoundingBox{2.2 - e, -e, -e, 2.2 + e, 0.41 + e, e};
body() = Curve In BoundingBox{e, e, -e, 2.2 - e, 0.41 - e, e};
walls() = Curve{:};
walls() -= {inlet(), outlet(), body()};
Physical Curve("inlet") = {inlet()};
Physical Curve("outlet") = {outlet()};
Physical Curve("body") = {body()};
Physical Curve("walls") = {walls()};
Physical Surface("fluid") = {3};
