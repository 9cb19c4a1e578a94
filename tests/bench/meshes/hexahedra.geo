// Unstructured hexahedra in a duct: tetrahedra, each split into four.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 2, 1, 1};

Physical Surface("inlet") = {1};
Physical Surface("outlet") = {2};
Physical Surface("walls") = {3:6};
Physical Volume("fluid") = {1};

MeshSize{Point{:}} = 0.65;
Mesh.SubdivisionAlgorithm = 2;
