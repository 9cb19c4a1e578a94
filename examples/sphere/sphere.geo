// A quarter of the space round a sphere of diameter 1, in tetrahedra that grow with the distance.
SetFactory("OpenCASCADE");
DefineConstant[ wall = 0.16, growth = 0.65 ];
Box(1) = {-12, 0, 0, 32, 12, 12};
Sphere(2) = {0, 0, 0, 0.5};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };

e = 1e-3;
sphere[] = Surface In BoundingBox{-1, -1, -1, 1, 1, 1};
inlet[] = Surface In BoundingBox{-12 - e, -e, -e, -12 + e, 13, 13};
outlet[] = Surface In BoundingBox{20 - e, -e, -e, 20 + e, 13, 13};
sides[] = Surface{:};
sides[] -= {sphere[], inlet[], outlet[]};
Physical Surface("sphere") = sphere[];
Physical Surface("inlet") = inlet[];
Physical Surface("outlet") = outlet[];
Physical Surface("sides") = sides[];
Physical Volume("fluid") = {3};

// Distances count for half in the wake.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g*(Sqrt((0.75*x - 0.25*Abs(x))^2 + y^2 + z^2) - 0.5 + Abs(Sqrt((0.75*x - 0.25*Abs(x))^2 + y^2 + z^2) - 0.5))/2", wall, growth);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
