// A fish of 100 mm as two ellipsoids: its flesh, and within it a swim bladder whose front is raised by 8°. Metres.
// The head points along +x, and the back along +z.
// gmsh -2 -order 2 fish.geo -o fish.msh
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Sphere(2) = {0, 0, 0, 1};
Rotate {{0, 1, 0}, {0, 0, 0}, Pi / 2} { Volume{1, 2}; }
Dilate {{0, 0, 0}, {0.05, 0.008, 0.012}} { Volume{1}; }
Dilate {{0, 0, 0}, {0.015, 0.003, 0.0035}} { Volume{2}; }
Rotate {{0, 1, 0}, {0, 0, 0}, -8 * Pi / 180} { Volume{2}; }
Translate {0.005, 0, 0.002} { Volume{2}; }

Physical Surface("flesh") = Abs(Boundary { Volume{1}; });
Physical Surface("bladder") = Abs(Boundary { Volume{2}; });
Mesh.MeshSizeMin = 0.0035;
Mesh.MeshSizeMax = 0.011;
Mesh.MeshSizeFromCurvature = 4;
