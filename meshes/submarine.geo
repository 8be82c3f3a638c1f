// A diesel submarine, 62 m long, with its bow towards +x and its sail towards +z. Metres.
// gmsh -2 submarine.geo -o submarine.msh
SetFactory("OpenCASCADE");
radius = 3.6;

// The hull: an elliptic bow, a cylinder and a tapered stern, turned about the x axis.
Point(1) = {31, 0, 0};
Point(2) = {23, 0, 0};
Point(3) = {23, 0, -radius};
Point(4) = {-10, 0, -radius};
Point(5) = {-20, 0, -radius};
Point(6) = {-31, 0, -0.6};
Point(7) = {-31, 0, 0};
Ellipse(1) = {1, 2, 1, 3};
Line(2) = {3, 4};
Bezier(3) = {4, 5, 6};
Line(4) = {6, 7};
Line(5) = {7, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Extrude {{1, 0, 0}, {0, 0, 0}, 2 * Pi} { Surface{1}; }

// The sail.
Disk(100) = {9, 0, 2, 4.5, 1.3};
sail() = Extrude {0, 0, 6.6} { Surface{100}; };

// The rudder and the stern planes, then the planes on the sail.
Box(10) = {-28.5, -0.35, -4.4, 3, 0.7, 8.8};
Box(11) = {-28.5, -4.4, -0.35, 3, 8.8, 0.7};
Box(12) = {8.5, -3.8, 6, 2, 7.6, 0.6};

BooleanUnion(20) = { Volume{1}; Delete; }{ Volume{sail(1), 10, 11, 12}; Delete; };

all() = Abs(Boundary{ Volume{20}; });
tower() = Surface In BoundingBox {4, -4, 3, 14, 4, 9};
fins() = Surface In BoundingBox {-28.6, -4.5, -4.5, -25.4, 4.5, 4.5};
hull() = all();
hull() -= {tower(), fins()};
Physical Surface("hull", 1) = {hull()};
Physical Surface("sail", 2) = {tower()};
Physical Surface("fins", 3) = {fins()};

Mesh.MeshSizeMin = 0.7;
Mesh.MeshSizeMax = 1.1;
Mesh.MeshSizeFromCurvature = 1;
Mesh.MinimumElementsPerTwoPi = 12;
Mesh.MeshSizeExtendFromBoundary = 0;
