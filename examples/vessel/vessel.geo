// An artery with a side branch, in centimetres. Only the half above its plane of symmetry is meshed.
SetFactory("OpenCASCADE");
DefineConstant[size = 0.4];
angle = 70*Pi/180; length = 1.6; // of the branch

Cylinder(1) = {-1.2, 0, 0, 3, 0, 0, 0.4};
Cylinder(2) = {0, 0, 0, length*Cos(angle), length*Sin(angle), 0, 0.3};
Box(3) = {-5, -5, 0, 10, 10, 1};
BooleanUnion(4) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
BooleanIntersection(5) = { Volume{4}; Delete; }{ Volume{3}; Delete; };

e = 1e-3;
inlet()  = Surface In BoundingBox{-1.2 - e, -1, -1, -1.2 + e, 1, 1};
trunk()  = Surface In BoundingBox{1.8 - e, -1, -1, 1.8 + e, 1, 1};
branch() = Surface In BoundingBox{0, 1, -1, 2, 3, 1};
mirror() = Surface In BoundingBox{-5, -5, -e, 5, 5, e};
wall()   = Abs(Boundary{ Volume{5}; });
wall()  -= {inlet(), trunk(), branch(), mirror()};

Physical Surface("inlet")  = {inlet()};
Physical Surface("trunk")  = {trunk()};
Physical Surface("branch") = {branch()};
Physical Surface("mirror") = {mirror()};
Physical Surface("wall")   = {wall()};
Physical Volume("blood")   = {5};

// The smallest cell sets the steps, so these favour even ones.
Mesh.Algorithm         = 1;
Mesh.OptimizeThreshold = 0.6;
Mesh.Smoothing         = 5;
Mesh.MeshSizeMax       = size;
Mesh.ElementOrder      = 2;
