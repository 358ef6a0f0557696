# Objective value 617275.16666666663
x(a,b)                                    1
y(1)                                      1
z(0)                                      0
time(IC_501,Cedar_Dale_with_a_long_name)  1234568.3333333333
constant                                  1
mine                                      3
