// A 1 x 2 x 3 block. make.sh saves it in each of the flavours that Gmsh writes.
SetFactory("OpenCASCADE");
DefineConstant[ surfaces = 2, cells = 4 ];
If (cells == 6)
  Rectangle(1) = {0, 0, 0, 1, 2};
  Extrude {0, 0, 3} { Surface{1}; Layers{2}; Recombine; }
Else
  Box(1) = {0, 0, 0, 1, 2, 3};
EndIf
Transfinite Curve{:} = 2;
Transfinite Surface{:};
If (cells == 5 || cells == 8)
  Recombine Surface{:};
EndIf
If (cells == 8)
  Transfinite Volume{1};
EndIf
If (surfaces > 0)
  Physical Surface("piston é", 7) = {1};
EndIf
If (surfaces > 1)
  Physical Surface("all walls", 2) = {1:5};
  Physical Surface(9) = {6};
  Physical Curve("rim", 7) = {1};
EndIf
If (surfaces >= 0)
  Physical Volume("air", 2) = {1};
EndIf
