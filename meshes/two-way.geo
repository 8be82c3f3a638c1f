// Half of a vented two-way loudspeaker, 0.2 m wide, 0.32 m high and 0.24 m deep. Metres.
// It faces +x with +z up, and is cut at y = 0. The middle of its baffle is at the origin.
// gmsh -2 two-way.geo -o two-way.msh
SetFactory("OpenCASCADE");
Box(1) = {-0.24, -0.1, -0.16, 0.24, 0.2, 0.32};
// The inside is the face of the lining: 20 mm of wadding on walls of 10 mm.
Box(2) = {-0.21, -0.07, -0.13, 0.18, 0.14, 0.26};

// The woofer is a cone of 104 mm with a front and a back. The port is a tube of 40 mm in the rear wall.
Cone(3) = {0, 0, -0.055, -0.018, 0, 0, 0.052, 0.018};
Cone(4) = {-0.03, 0, -0.055, -0.018, 0, 0, 0.052, 0.018};
Cylinder(5) = {-0.21, 0, 0.07, 0.05, 0, 0, 0.028};
Cylinder(6) = {-0.24, 0, 0.07, 0.08, 0, 0, 0.02};
// The tweeter is a dome of 26 mm.
Sphere(9) = {-0.012, 0, 0.07, Hypot(0.012, 0.013), 0.3, Pi / 2};
Rotate {{0, 1, 0}, {-0.012, 0, 0.07}, Pi / 2} { Volume{9}; }
Box(10) = {-1, -1, -1, 2, 1, 2};

BooleanDifference(11) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
BooleanUnion(12) = { Volume{11}; Delete; }{ Volume{4, 5, 9}; Delete; };
BooleanDifference(13) = { Volume{12}; Delete; }{ Volume{3, 6, 10}; Delete; };

cut() = Surface In BoundingBox {-1, -1e-4, -1, 1, 1e-4, 1};
cone() = Surface In BoundingBox {-0.05, -0.06, -0.115, 0.001, 0.06, 0.005};
front() = Surface In BoundingBox {-0.019, -0.06, -0.115, 0.001, 0.06, 0.005};
back() = cone();
back() -= {front(), cut()};
tweeter() = Surface In BoundingBox {-0.01, -0.02, 0.05, 0.01, 0.02, 0.09};
port() = Surface In BoundingBox {-0.241, -0.03, 0.04, -0.159, 0.03, 0.1};
port() -= cut();
inside() = Surface In BoundingBox {-0.211, -0.071, -0.131, -0.029, 0.071, 0.131};
inside() -= {cone(), port(), cut()};
cabinet() = Abs(Boundary{ Volume{13}; });
cabinet() -= {cone(), tweeter(), port(), inside(), cut()};
Physical Surface("cabinet", 1) = {cabinet()};
Physical Surface("inside", 2) = {inside()};
Physical Surface("port", 3) = {port()};
Physical Surface("woofer", 4) = {front()};
Physical Surface("woofer back", 5) = {back()};
Physical Surface("tweeter", 6) = {tweeter()};

Mesh.ElementOrder = 2;
Mesh.Algorithm = 1;
Mesh.MeshSizeMax = 0.065;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MinimumCirclePoints = 8;
MeshSize{ PointsOf{ Surface{tweeter()}; } } = 0.008;
// The tube's triangles are long and narrow, so that few of them follow its round wall.
rim() = Surface In BoundingBox {-0.161, -0.03, 0.04, -0.159, 0.03, 0.1};
tube() = port();
tube() -= rim();
Transfinite Curve{ Boundary{ Surface{tube()}; } } = 5;
Transfinite Surface{tube()};
