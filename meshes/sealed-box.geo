// Half of a box 0.18 m wide, 0.28 m high and 0.2 m deep. It faces +x with +z up, and is cut at y = 0.
SetFactory("OpenCASCADE");
Box(1) = {-0.2, 0, -0.11, 0.2, 0.09, 0.28};
Cone(2) = {0, 0, 0, -0.018, 0, 0, 0.052, 0.018};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };

cut() = Surface In BoundingBox {-1, -0.001, -1, 1, 0.001, 1};
cone() = Surface In BoundingBox {-0.02, -0.06, -0.06, 0.01, 0.06, 0.06};
cabinet() = Surface{:};
cabinet() -= {cone(), cut()};
Physical Surface("cabinet") = {cabinet()};
Physical Surface("cone") = {cone()};

Mesh.ElementOrder = 2;
Mesh.Algorithm = 1;
Mesh.MeshSizeMax = 0.07;
Mesh.MeshSizeExtendFromBoundary = 0;
