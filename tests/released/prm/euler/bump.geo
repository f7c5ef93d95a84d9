// The channel with a Gaussian bump of the International Workshop on High-Order CFD Methods.

DefineConstant[ along = 24, across = 8 ]; // cells; change them with gmsh -setnumber
samples = 600;

For i In {0 : samples}
  x = -1.5 + 3 * i / samples;
  Point(10 + i) = {x, 0.0625 * Exp(-25 * x^2), 0};
EndFor
Point(1) = {1.5, 0.8, 0};
Point(2) = {-1.5, 0.8, 0};

Spline(1) = {10 : 10 + samples};
Line(2) = {10 + samples, 1};
Line(3) = {1, 2};
Line(4) = {2, 10};
Curve Loop(1) = {1 : 4};
Plane Surface(1) = {1};

Transfinite Curve{1, 3} = along + 1 Using Bump 3;
Transfinite Curve{2, -4} = across + 1 Using Progression 3^(1 / across);
Transfinite Surface{1};
Recombine Surface{1};

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("wall") = {1, 3};
Physical Surface("fluid") = {1};
Mesh.ElementOrder = 4;
