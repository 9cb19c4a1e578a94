// Unstructured, curved quadrilaterals round a disc in a channel.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 3, 1};
Disk(2) = {0.7, 0.48, 0, 0.15};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

e = 1e-3;
inlet() = Curve In BoundingBox{-e, -e, -e, e, 1 + e, e};
outlet() = Curve In BoundingBox{3 - e, -e, -e, 3 + e, 1 + e, e};
walls() = Curve{:};
walls() -= {inlet(), outlet()};
Physical Curve("inlet") = {inlet()};
Physical Curve("outlet") = {outlet()};
Physical Curve("walls") = {walls()};
Physical Surface("fluid") = {3};

Mesh.MeshSizeMax = 0.13;
Mesh.MeshSizeFromCurvature = 16;
Mesh.RecombineAll = 1;
Mesh.RecombinationAlgorithm = 3;
Mesh.ElementOrder = 3;
