// Rings of curved cells around a cylinder of diameter 1. They widen outwards, and the quarter that
// holds the wake has twice the cells of the others.
inner = 0.5;
outer = 50;

Point(1) = {0, 0, 0};
For k In {0:3}
  angle = (k - 0.5) * Pi / 2;
  Point(10 + k) = {inner * Cos(angle), inner * Sin(angle), 0};
  Point(20 + k) = {outer * Cos(angle), outer * Sin(angle), 0};
  Line(30 + k) = {10 + k, 20 + k};
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Circle(10 + k) = {10 + k, 1, 10 + next};
  Circle(20 + k) = {20 + k, 1, 20 + next};
  Curve Loop(1 + k) = {30 + k, 20 + k, -(30 + next), -(10 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Transfinite Curve{10, 20} = 11;
Transfinite Curve{11:13, 21:23} = 6;
Transfinite Curve{30:33} = 25 Using Progression 1.2;
Transfinite Surface{1:4};
Recombine Surface{1:4};

Physical Curve("cylinder") = {10:13};
Physical Curve("far") = {20:23};
Physical Surface("gas") = {1:4};
Mesh.ElementOrder = 3;
