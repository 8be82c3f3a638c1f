// A unit square at radii 1 to 2, turned by half a radian about z: volume 0.75, area 5.
DefineConstant[cells = 8, surfaces = 1];
Point(1) = {1, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 0, 1}; Point(4) = {1, 0, 1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1:4} = 2;
Transfinite Surface{1};
If (cells == 8)
  Recombine Surface{1};
EndIf
If (cells == 4)
  bend[] = Extrude {{0, 0, 1}, {0, 0, 0}, 0.5} { Surface{1}; Layers{1}; };
Else
  bend[] = Extrude {{0, 0, 1}, {0, 0, 0}, 0.5} { Surface{1}; Layers{1}; Recombine; };
EndIf
If (surfaces)
  Physical Surface("inlet", 7) = {1};
  Physical Surface("wall", 8) = {bend[0], bend[{2:5}]};
Else
  Physical Volume("air", 1) = {1};
EndIf
