// A plate from x = 0 to 2, with cells that are very thin at the wall and short at the leading edge.

DefineConstant[ ahead = 4, along = 10, across = 16 ]; // cells; change them with gmsh -setnumber

Point(1) = {-1/3, 0, 0};
Point(2) = {0, 0, 0};
Point(3) = {2, 0, 0};
Point(4) = {-1/3, 1, 0};
Point(5) = {0, 1, 0};
Point(6) = {2, 1, 0};
Line(1) = {2, 1};
Line(2) = {2, 3};
Line(3) = {5, 4};
Line(4) = {5, 6};
Line(5) = {1, 4};
Line(6) = {2, 5};
Line(7) = {3, 6};
Curve Loop(1) = {-1, 6, 3, -5};
Curve Loop(2) = {2, 7, -4, -6};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

Transfinite Curve{1, 3} = ahead + 1 Using Progression 200^(1 / ahead);
Transfinite Curve{2, 4} = along + 1 Using Progression 300^(1 / along);
Transfinite Curve{5 : 7} = across + 1 Using Progression 100000^(1 / across);
Transfinite Surface{1, 2};
Recombine Surface{1, 2};

Physical Curve("inlet") = {5};
Physical Curve("top") = {3, 4};
Physical Curve("outlet") = {7};
Physical Curve("symmetry") = {1};
Physical Curve("plate") = {2};
Physical Surface("fluid") = {1, 2};
