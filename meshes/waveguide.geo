// A quarter of a waveguide for a 25 mm throat, 50 mm deep, sunk in the baffle z = 0. Metres.
// It faces +z, and is cut at x = 0 and y = 0.
// gmsh -2 waveguide.geo -o waveguide.msh
SetFactory("OpenCASCADE");
Point(1) = {0, 0, -0.05};
Point(2) = {0.0125, 0, -0.05};
// The wall leaves the throat at 15° to the axis, opens to about 45°, and rounds over into the baffle.
Point(3) = {0.0165, 0, -0.035};
Point(4) = {0.055, 0, 0};
Point(5) = {0.08, 0, 0};
Line(1) = {1, 2};
Bezier(2) = {2, 3, 4, 5};
Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Curve{1, 2}; }
Coherence;
Physical Surface("throat", 1) = {1};
Physical Surface("wall", 2) = {2};

Mesh.ElementOrder = 2;
Mesh.MeshSizeMax = 0.012;
MeshSize{ PointsOf{ Surface{1}; } } = 0.006;
