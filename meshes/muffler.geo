// A quarter of a round silencer along z, between the planes x = 0 and y = 0: the air in it, up to the face of its
// lining. Metres. The chamber is 120 mm across and 300 mm long, and the pipes are 50 mm across.
// gmsh -2 -order 2 muffler.geo -o muffler.msh
SetFactory("OpenCASCADE");
Point(1) = {0, 0, -0.06};
Point(2) = {0.025, 0, -0.06};
Point(3) = {0.025, 0, 0};
Point(4) = {0.06, 0, 0};
Point(5) = {0.06, 0, 0.3};
Point(6) = {0.025, 0, 0.3};
Point(7) = {0.025, 0, 0.36};
Point(8) = {0, 0, 0.36};
For i In {1:7}
  Line(i) = {i, i + 1};
EndFor
Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Curve{1:7}; }

Physical Surface("inlet") = {1};
Physical Surface("outlet") = {7};
Physical Surface("lining") = {4};
Physical Surface("steel") = {2, 3, 5, 6};
Mesh.MeshSizeMin = 0.03;
Mesh.MeshSizeMax = 0.035;
Mesh.MinimumCirclePoints = 9;
