// A rectangle 1 high in square cells. Its floor is open up to x = 1/6, and a wall from there on.
n = 8; // cells in a length of 1/6

Point(1) = {0, 0, 0}; Point(2) = {1/6, 0, 0}; Point(3) = {19/6, 0, 0};
Point(4) = {0, 1, 0}; Point(5) = {1/6, 1, 0}; Point(6) = {19/6, 1, 0};

Line(1) = {1, 2}; Line(2) = {4, 5};
Line(3) = {2, 3}; Line(4) = {5, 6};
Line(5) = {1, 4}; Line(6) = {2, 5}; Line(7) = {3, 6};
Transfinite Curve{1, 2} = n + 1;
Transfinite Curve{3, 4} = 18 * n + 1;
Transfinite Curve{5:7} = 6 * n + 1;

Curve Loop(1) = {1, 6, -2, -5}; Plane Surface(1) = {1};
Curve Loop(2) = {3, 7, -4, -6}; Plane Surface(2) = {2};
Transfinite Surface{1, 2};
Recombine Surface{1, 2};

Physical Curve("wall") = {3};
Physical Curve("open") = {1, 2, 4, 5, 7};
Physical Surface("gas") = {1, 2};
