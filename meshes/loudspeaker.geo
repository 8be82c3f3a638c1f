// A two-way bookshelf loudspeaker, 0.2 m wide, 0.32 m high and 0.24 m deep. Metres.
// It faces +x with +z up, and the middle of its baffle is at the origin.
// gmsh -2 loudspeaker.geo -o loudspeaker.msh
SetFactory("OpenCASCADE");
Box(1) = {-0.24, -0.1, -0.16, 0.24, 0.2, 0.32};

// The woofer is a cone of 130 mm sunk into the baffle; the tweeter is a dome of 32 mm.
Cone(2) = {0, 0, -0.055, -0.025, 0, 0, 0.065, 0.022};
Sphere(3) = {-0.012, 0, 0.09, 0.02};
Rotate {{0, 1, 0}, {-0.012, 0, 0.09}, Pi / 2} { Volume{3}; }
BooleanDifference(4) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
BooleanUnion(5) = { Volume{4}; Delete; }{ Volume{3}; Delete; };

woofer() = Surface In BoundingBox {-0.03, -0.08, -0.135, 0.01, 0.08, 0.025};
tweeter() = Surface In BoundingBox {-0.04, -0.03, 0.06, 0.02, 0.03, 0.12};
cabinet() = Abs(Boundary{ Volume{5}; });
cabinet() -= {woofer(), tweeter()};
Physical Surface("cabinet", 1) = {cabinet()};
Physical Surface("woofer", 2) = {woofer()};
Physical Surface("tweeter", 3) = {tweeter()};

Mesh.MeshSizeMax = 0.02;
MeshSize{ PointsOf{ Surface{woofer()}; } } = 0.012;
MeshSize{ PointsOf{ Surface{tweeter()}; } } = 0.006;
