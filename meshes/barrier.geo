// A T-shaped noise barrier, 10 m long along y and 3 m high, that stands on the ground z = 0. Metres.
// It has no floor: a mirror plane at z = 0 closes it. The face "road" looks towards -x.
// gmsh -2 barrier.geo -o barrier.msh
SetFactory("OpenCASCADE");
Box(1) = {-0.125, -5, 0, 0.25, 10, 2.8};
Box(2) = {-0.5, -5, 2.8, 1, 10, 0.2};
BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };

floor() = Surface In BoundingBox {-1, -6, -0.01, 1, 6, 0.01};
road() = Surface In BoundingBox {-0.13, -6, -0.01, -0.12, 6, 2.81};
top() = Surface In BoundingBox {-1, -6, 2.99, 1, 6, 3.01};
wall() = Abs(Boundary{ Volume{3}; });
wall() -= {floor(), road(), top()};
Physical Surface("wall", 1) = {wall()};
Physical Surface("road", 2) = {road()};
Physical Surface("top", 3) = {top()};

Mesh.MeshSizeMin = 0.28;
Mesh.MeshSizeMax = 0.28;
