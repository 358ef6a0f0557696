Minimize
 obj: - 10 x(a,b) - 7 y(1) + z(0) + 0.5 time(IC_501,Cedar_Dale_with_a_long_name) + 5 constant + mine
Subject To
 r0: 3 x(a,b) + 4 y(1) <= 7
 r1: 3 time(IC_501,Cedar_Dale_with_a_long_name) - 3 x(a,b) >= 3703702
 rule: mine - y(1) >= 2
Bounds
 0 <= y(1) <= 4
 0 <= mine <= 9
 constant = 1
Binaries
 x(a,b)
Generals
 y(1)
 mine
 constant
End
