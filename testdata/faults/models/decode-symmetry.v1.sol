Optimal - objective value 1320.00000000
      0 time(X0,S0)                        600                       0
      1 time(X0,S1)                        900                       0
      2 time(X0,S1.end)                   1260                       0
      3 time(X1,S3)                        240                       0
      4 time(X1,S2)                        540                       0
      5 time(X1,S1)                        840                       0
      6 time(X1,S1.end)                    900                       0
      7 take(X0,S1.1)                        1                       0
      8 take(X0,S1.2)                        0                       0
      9 take(X1,S1.1)                        0                       0
     10 take(X1,S1.2)                        1                       0
     11 slow(X0,S1.end)                      0                       1
     12 slow(X1,S1.end)                      0                       1
     13 ahead(X1,X0,S1)                      0                       0
     14 behind(X1,X0,S1)                     0                       0
     15 constant                             1                    1320
