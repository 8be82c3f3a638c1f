// A quarter of a round horn, 0.12 m deep, from a throat of 25 mm to a mouth of 0.2 m. Metres.
// It lies behind the plane z = 0 and faces +z. Only its wall and its throat are meshed: the mouth stays open.
// gmsh -2 horn.geo -o horn.msh
SetFactory("OpenCASCADE");
Point(1) = {0, 0, -0.12};
Point(2) = {0.0125, 0, -0.12};
Point(3) = {0.035, 0, -0.03};
Point(4) = {0.1, 0, 0};
Line(1) = {1, 2};
Bezier(2) = {2, 3, 4};
throat() = Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Curve{1}; };
wall() = Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Curve{2}; };
Coherence;

Physical Surface("throat", 1) = {Surface In BoundingBox {-0.01, -0.01, -0.121, 0.02, 0.02, -0.119}};
Physical Surface("wall", 2) = {Surface {:}};
Physical Surface("wall") -= {Physical Surface {1}};

Mesh.ElementOrder = 2;
Mesh.MeshSizeMax = 0.018;
MeshSize{ PointsOf{ Physical Surface{1}; } } = 0.008;
