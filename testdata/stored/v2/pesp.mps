NAME pesp FREE
* A pesp problem, written by railmilp. Keep these comments: railmilp decode reads them.
* the model is not for editing: it may keep only some optimum of this problem; to add rows or change the objective, expo
*+ rt with --editable
* recipe {"version":2,"problem":"d55877d94b437ee8c5ef5d45252fd092","options":{},"columns":45}
* record H4sIAAAAAAAA/0zOu2rDQBSE4V6PocqCKXbmrHXxq4QUIVFhEuIghTTB7+7C7Oh0Pwd2vt2/3t4/Txy6Z6hFtKgtzi3GFlOLucXSgsXlbXqcXqf
*+ n6X0aoAWaoA3Z0PF/G7IhG7IhG7IhG7IRNsJGaOh+1u16+9hP85Ecj1ZJzdTpqSLda+q8M6V7srQc90hWaOj++79126+37/5C9L/buvaXlwJCGBGoOGPG
*+ AhawggQFVTDAEVHAGZxe748BAFJ+XCcYAgAA
ROWS
 N obj
 E round(8)
 E round(16)
 E round(20)
 E round(21)
 E round(22)
 E round(23)
 E round(24)
 E round(26)
 E round(27)
 E round(28)
 E round(29)
 E round(30)
 E round(32)
 G cycle(1)
 G cycle(2)
 G cycle(3)
 G cycle(4)
 G cycle(5)
 G cycle(6)
 G cycle(7)
 G cycle(8)
 G cycle(9)
 G cycle(10)
 G cycle(11)
 G cycle(12)
 G cycle(13)
 G cycle(14)
 G cycle(15)
 G cycle(16)
 G cycle(17)
 G cycle(18)
 G cycle(19)
 G cycle(20)
 G cycle(21)
 G cycle(22)
 G cycle(23)
 G cycle(24)
 G change_cycle(1)
 G change_cycle(2)
 G change_cycle(3)
 G change_cycle(4)
 G change_cycle(5)
 G change_cycle(6)
 G change_cycle(7)
 G change_cycle(8)
 G change_cycle(9)
 G change_cycle(10)
 G change_cycle(11)
 G change_cycle(12)
 G change_cycle(13)
 G flip(1)
 G flip(2)
 G flip(3)
 G flip(4)
 G flip(5)
 G flip(6)
 G flip(7)
 G flip(8)
 G flip(9)
 G flip(10)
 G flip(11)
 G flip(12)
 G flip(13)
 G flip(14)
 G flip(15)
 G flip(16)
 G flip(17)
 G flip(18)
 G flip(19)
 G flip(20)
 G flip(21)
 G flip(22)
 G flip(23)
 G flip(24)
 G flip(25)
 G flip(26)
COLUMNS
 slack(1) obj 0
 slack(2) obj 60
 slack(2) round(8) 1 round(21) -1
 slack(2) round(22) -1 cycle(1) -0.2
 slack(2) cycle(2) 0.6 cycle(8) -0.6666666666666666
 slack(2) cycle(9) 0.9666666666666667 cycle(10) -0.26666666666666666
 slack(2) cycle(11) 0.9333333333333333 cycle(12) 0.9333333333333333
 slack(2) cycle(13) -0.9333333333333333 cycle(14) 0.8666666666666667
 slack(2) cycle(15) -0.5666666666666667 cycle(16) 0.7666666666666667
 slack(2) cycle(17) -0.9 cycle(18) -0.6333333333333333
 slack(2) cycle(19) 0.9333333333333333 cycle(20) -0.2666666666666667
 slack(2) cycle(21) -0.4 cycle(22) 0.2666666666666667
 slack(2) change_cycle(1) 0.6 change_cycle(5) 0.9333333333333333
 slack(2) change_cycle(6) 0.33333333333333337 change_cycle(7) 0.8666666666666667
 slack(2) change_cycle(8) 0.8 change_cycle(9) 0.7
 slack(2) change_cycle(10) 0.26666666666666666 change_cycle(11) 0.2
 slack(2) change_cycle(12) 0.5666666666666667 flip(1) -0.8666666666666667
 slack(2) flip(2) 0.6 flip(9) -0.6333333333333333
 slack(2) flip(10) 0.9333333333333333 flip(11) -0.23333333333333334
 slack(2) flip(12) 0.9 flip(13) 0.8666666666666667
 slack(2) flip(14) -0.9333333333333333 flip(15) 0.8
 slack(2) flip(16) -0.5666666666666667 flip(17) 0.7
 slack(2) flip(18) -0.8666666666666667 flip(19) 0.9333333333333333
 slack(2) flip(20) -0.6333333333333333 flip(21) 0.8666666666666667
 slack(2) flip(22) -0.2666666666666667 flip(23) -0.3333333333333333
 slack(2) flip(24) 0.23333333333333328
 slack(3) obj 0
 slack(4) obj 0
 slack(5) obj 60
 slack(5) round(8) 1 round(27) -1
 slack(5) round(30) -1 cycle(1) -0.2
 slack(5) cycle(2) 0.6 cycle(14) 0.8666666666666667
 slack(5) cycle(15) -0.5666666666666667 cycle(19) 0.9333333333333333
 slack(5) cycle(20) -0.2666666666666667 change_cycle(1) 0.6
 slack(5) change_cycle(8) 0.8 change_cycle(11) 0.2
 slack(5) flip(1) -0.8666666666666667 flip(2) 0.6
 slack(5) flip(15) 0.8 flip(16) -0.5666666666666667
 slack(5) flip(21) 0.8666666666666667 flip(22) -0.2666666666666667
 slack(6) obj 0
 slack(7) round(8) 1 round(21) -1
 slack(7) round(22) -1 round(23) -1
 slack(7) round(26) 1 round(29) 1
 slack(7) cycle(1) -0.2 cycle(2) 0.6
 slack(7) cycle(8) -0.6666666666666666 cycle(9) 0.9666666666666667
 slack(7) cycle(10) -0.26666666666666666 cycle(11) 0.9333333333333333
 slack(7) cycle(14) 0.8666666666666667 cycle(15) -0.5666666666666667
 slack(7) cycle(19) 0.9333333333333333 cycle(20) -0.2666666666666667
 slack(7) cycle(23) 0.6666666666666666 cycle(24) -0.7333333333333334
 slack(7) change_cycle(1) 0.6 change_cycle(5) 0.9333333333333333
 slack(7) change_cycle(6) 0.33333333333333337 change_cycle(8) 0.8
 slack(7) change_cycle(11) 0.2 change_cycle(13) 0.9333333333333333
 slack(7) flip(1) -0.8666666666666667 flip(2) 0.6
 slack(7) flip(9) -0.6333333333333333 flip(10) 0.9333333333333333
 slack(7) flip(11) -0.23333333333333334 flip(12) 0.9
 slack(7) flip(15) 0.8 flip(16) -0.5666666666666667
 slack(7) flip(21) 0.8666666666666667 flip(22) -0.2666666666666667
 slack(7) flip(25) 0.6 flip(26) -0.7333333333333334
 slack(8) round(8) 1 cycle(1) -0.2
 slack(8) cycle(2) 0.6 change_cycle(1) 0.6
 slack(8) flip(1) 0.1333333333333333 flip(2) 0.6
 slack(9) obj 0
 slack(10) obj 60
 slack(10) round(16) 1 round(26) -1
 slack(10) round(27) -1 cycle(3) -0.4
 slack(10) cycle(4) 0.4 cycle(12) 0.9333333333333333
 slack(10) cycle(13) -0.9333333333333333 cycle(14) 0.8666666666666667
 slack(10) cycle(15) -0.5666666666666667 change_cycle(2) 0.4
 slack(10) change_cycle(7) 0.8666666666666667 change_cycle(8) 0.8
 slack(10) flip(3) -0.06666666666666667 flip(4) 0.4
 slack(10) flip(13) 0.8666666666666667 flip(14) -0.9333333333333333
 slack(10) flip(15) 0.8 flip(16) -0.5666666666666667
 slack(11) obj 0
 slack(12) obj 0
 slack(13) obj 60
 slack(13) round(16) 1 round(21) 1
 slack(13) round(23) 1 round(24) 1
 slack(13) round(26) -1 round(27) -1
 slack(13) round(29) -1 round(30) -1
 slack(13) round(32) -1 cycle(3) -0.4
 slack(13) cycle(4) 0.4 cycle(7) 0.6333333333333333
 slack(13) cycle(10) 0.26666666666666666 cycle(11) -0.9333333333333333
 slack(13) change_cycle(2) 0.4 change_cycle(4) 0.6
 slack(13) change_cycle(6) 0.6666666666666666 flip(3) -0.06666666666666667
 slack(13) flip(4) 0.4 flip(7) 0.6
 slack(13) flip(8) -0.9666666666666667 flip(11) 0.23333333333333334
 slack(13) flip(12) -0.9
 slack(14) obj 0
 slack(15) round(16) 1 round(21) 1
 slack(15) round(24) 1 round(26) -1
 slack(15) round(27) -1 round(28) -1
 slack(15) cycle(3) -0.4 cycle(4) 0.4
 slack(15) cycle(7) 0.6333333333333333 cycle(10) 0.26666666666666666
 slack(15) cycle(11) -0.9333333333333333 cycle(18) 0.6333333333333333
 slack(15) cycle(19) -0.9333333333333333 cycle(20) 0.2666666666666667
 slack(15) cycle(21) 0.4 cycle(22) -0.2666666666666667
 slack(15) change_cycle(2) 0.4 change_cycle(4) 0.6
 slack(15) change_cycle(6) 0.6666666666666666 change_cycle(10) 0.7333333333333334
 slack(15) change_cycle(11) 0.8 change_cycle(12) 0.43333333333333335
 slack(15) flip(3) -0.06666666666666667 flip(4) 0.4
 slack(15) flip(7) 0.6 flip(8) -0.9666666666666667
 slack(15) flip(11) 0.23333333333333334 flip(12) -0.9
 slack(15) flip(19) -0.9333333333333333 flip(20) 0.6333333333333333
 slack(15) flip(21) -0.8666666666666667 flip(22) 0.2666666666666667
 slack(15) flip(23) 0.3333333333333333 flip(24) -0.23333333333333328
 slack(16) round(16) 1 cycle(3) -0.4
 slack(16) cycle(4) 0.4 change_cycle(2) 0.4
 slack(16) flip(3) 0.9333333333333333 flip(4) 0.4
 slack(17) obj 0
 slack(18) obj 0
 slack(19) round(20) 1 round(28) -1
 slack(19) round(32) 1 cycle(5) -0.8
 slack(19) cycle(6) 0.19999999999999996 cycle(16) 0.7666666666666667
 slack(19) cycle(17) -0.9 cycle(23) -0.6666666666666666
 slack(19) cycle(24) 0.7333333333333334 change_cycle(3) 0.19999999999999996
 slack(19) change_cycle(9) 0.7 change_cycle(13) 0.06666666666666665
 slack(19) flip(5) -0.4666666666666667 flip(6) 0.19999999999999996
 slack(19) flip(17) 0.7 flip(18) -0.8666666666666667
 slack(19) flip(25) -0.6 flip(26) 0.7333333333333334
 slack(20) round(20) 1 cycle(5) -0.8
 slack(20) cycle(6) 0.19999999999999996 change_cycle(3) 0.19999999999999996
 slack(20) flip(5) 0.5333333333333333 flip(6) 0.19999999999999996
 slack(21) obj 12
 slack(21) round(21) 1 cycle(7) 0.6333333333333333
 slack(21) cycle(8) 0.6666666666666666 cycle(9) -0.9666666666666667
 slack(21) cycle(10) 0.26666666666666666 cycle(11) -0.9333333333333333
 slack(21) cycle(12) -0.9333333333333333 cycle(13) 0.9333333333333333
 slack(21) cycle(14) -0.8666666666666667 cycle(15) 0.5666666666666667
 slack(21) cycle(16) -0.7666666666666667 cycle(17) 0.9
 slack(21) cycle(18) 0.6333333333333333 cycle(19) -0.9333333333333333
 slack(21) cycle(20) 0.2666666666666667 cycle(21) 0.4
 slack(21) cycle(22) -0.2666666666666667 change_cycle(4) 0.6
 slack(21) change_cycle(5) 0.06666666666666667 change_cycle(6) 0.6666666666666666
 slack(21) change_cycle(7) 0.1333333333333333 change_cycle(8) 0.19999999999999996
 slack(21) change_cycle(9) 0.30000000000000004 change_cycle(10) 0.7333333333333334
 slack(21) change_cycle(11) 0.8 change_cycle(12) 0.43333333333333335
 slack(21) flip(7) 0.6 flip(8) 0.03333333333333333
 slack(21) flip(9) 0.6333333333333333 flip(10) 0.06666666666666667
 slack(21) flip(11) 0.23333333333333334 flip(12) 0.1
 slack(21) flip(13) 0.1333333333333333 flip(14) 0.9333333333333333
 slack(21) flip(15) 0.19999999999999996 flip(16) 0.5666666666666667
 slack(21) flip(17) 0.30000000000000004 flip(18) 0.8666666666666667
 slack(21) flip(19) 0.06666666666666665 flip(20) 0.6333333333333333
 slack(21) flip(21) 0.1333333333333333 flip(22) 0.2666666666666667
 slack(21) flip(23) 0.3333333333333333 flip(24) 0.7666666666666667
 slack(22) obj 19
 slack(22) round(22) 1 cycle(7) -0.6333333333333333
 slack(22) change_cycle(4) 0.4 flip(7) 0.4
 slack(22) flip(8) 0.9666666666666667
 slack(23) obj 6
 slack(23) round(23) 1 cycle(16) 0.7666666666666667
 slack(23) cycle(17) -0.9 cycle(21) -0.4
 slack(23) cycle(22) 0.2666666666666667 cycle(23) -0.6666666666666666
 slack(23) cycle(24) 0.7333333333333334 change_cycle(9) 0.7
 slack(23) change_cycle(12) 0.5666666666666667 change_cycle(13) 0.06666666666666665
 slack(23) flip(17) 0.7 flip(18) 0.13333333333333333
 slack(23) flip(23) 0.6666666666666667 flip(24) 0.23333333333333328
 slack(23) flip(25) 0.4 flip(26) 0.7333333333333334
 slack(24) obj 13
 slack(24) round(24) 1 cycle(8) -0.6666666666666666
 slack(24) cycle(9) 0.9666666666666667 change_cycle(5) 0.9333333333333333
 slack(24) flip(9) 0.3666666666666667 flip(10) 0.9333333333333333
 slack(25) obj 20
 slack(25) round(21) -1 round(22) -1
 slack(25) round(23) -1 round(24) -1
 slack(25) round(26) 1 round(27) 1
 slack(25) round(29) 1 round(30) 1
 slack(25) round(32) 1 cycle(10) -0.26666666666666666
 slack(25) cycle(11) 0.9333333333333333 change_cycle(6) 0.33333333333333337
 slack(25) flip(11) 0.7666666666666666 flip(12) 0.9
 slack(26) obj 7
 slack(26) round(26) 1 cycle(12) -0.9333333333333333
 slack(26) cycle(13) 0.9333333333333333 change_cycle(7) 0.1333333333333333
 slack(26) flip(13) 0.1333333333333333 flip(14) 0.9333333333333333
 slack(27) obj 14
 slack(27) round(27) 1 cycle(14) -0.8666666666666667
 slack(27) cycle(15) 0.5666666666666667 change_cycle(8) 0.19999999999999996
 slack(27) flip(15) 0.19999999999999996 flip(16) 0.5666666666666667
 slack(28) obj 21
 slack(28) round(28) 1 cycle(16) -0.7666666666666667
 slack(28) cycle(17) 0.9 change_cycle(9) 0.30000000000000004
 slack(28) flip(17) 0.30000000000000004 flip(18) 0.8666666666666667
 slack(29) obj 8
 slack(29) round(29) 1 cycle(18) 0.6333333333333333
 slack(29) change_cycle(10) 0.7333333333333334 flip(19) 0.06666666666666665
 slack(29) flip(20) 0.6333333333333333
 slack(30) obj 15
 slack(30) round(30) 1 cycle(19) -0.9333333333333333
 slack(30) cycle(20) 0.2666666666666667 change_cycle(11) 0.8
 slack(30) flip(21) 0.1333333333333333 flip(22) 0.2666666666666667
 slack(31) obj 22
 slack(31) round(23) 1 round(28) 1
 slack(31) round(32) -1 cycle(21) -0.4
 slack(31) cycle(22) 0.2666666666666667 change_cycle(12) 0.5666666666666667
 slack(31) flip(23) 0.6666666666666667 flip(24) 0.23333333333333328
 slack(32) obj 9
 slack(32) round(32) 1 cycle(23) -0.6666666666666666
 slack(32) cycle(24) 0.7333333333333334 change_cycle(13) 0.06666666666666665
 slack(32) flip(25) 0.4 flip(26) 0.7333333333333334
 MARKER 'MARKER' 'INTORG'
 periods(8) round(8) -30
 periods(16) round(16) -30
 periods(20) round(20) -30
 periods(21) round(21) -30
 periods(22) round(22) -30
 periods(23) round(23) -30
 periods(24) round(24) -30
 periods(26) round(26) -30
 periods(27) round(27) -30
 periods(28) round(28) -30
 periods(29) round(29) -30
 periods(30) round(30) -30
 periods(32) round(32) -30
 MARKER 'MARKER' 'INTEND'
RHS
 RHS round(8) -48
 RHS round(16) -42
 RHS round(20) -36
 RHS round(21) 10
 RHS round(22) 28
 RHS round(23) -7
 RHS round(24) -18
 RHS round(26) -14
 RHS round(27) 14
 RHS round(28) 4
 RHS round(29) -32
 RHS round(30) -4
 RHS round(32) -25
 RHS cycle(1) -2.3999999999999995
 RHS cycle(2) 7.199999999999999
 RHS cycle(3) -7.200000000000001
 RHS cycle(4) 7.199999999999999
 RHS cycle(5) -19.200000000000003
 RHS cycle(6) 4.799999999999999
 RHS cycle(7) -11.4
 RHS cycle(8) -21.33333333333333
 RHS cycle(9) -27.06666666666667
 RHS cycle(10) -5.333333333333332
 RHS cycle(11) -37.333333333333336
 RHS cycle(12) -52.266666666666666
 RHS cycle(13) -3.733333333333333
 RHS cycle(14) -46.8
 RHS cycle(15) -3.4
 RHS cycle(16) -39.1
 RHS cycle(17) -35.1
 RHS cycle(18) 5.066666666666666
 RHS cycle(19) -61.6
 RHS cycle(20) 1.600000000000001
 RHS cycle(21) -17.200000000000003
 RHS cycle(22) -4.533333333333334
 RHS cycle(23) -38.666666666666664
 RHS cycle(24) -1.4666666666666668
 RHS change_cycle(1) 7.199999999999999
 RHS change_cycle(2) 7.199999999999999
 RHS change_cycle(3) 4.799999999999999
 RHS change_cycle(4) 7.199999999999999
 RHS change_cycle(5) 1.8666666666666667
 RHS change_cycle(6) 6.666666666666667
 RHS change_cycle(7) 3.466666666666666
 RHS change_cycle(8) 4.799999999999999
 RHS change_cycle(9) 6.300000000000001
 RHS change_cycle(10) 5.866666666666667
 RHS change_cycle(11) 4.800000000000001
 RHS change_cycle(12) 7.366666666666666
 RHS change_cycle(13) 1.8666666666666663
 RHS flip(1) -10.400000000000002
 RHS flip(2) 7.199999999999999
 RHS flip(3) 0.8
 RHS flip(4) 7.199999999999999
 RHS flip(5) 2.8
 RHS flip(6) 4.799999999999999
 RHS flip(7) 7.199999999999999
 RHS flip(8) -11.6
 RHS flip(9) -1.2666666666666666
 RHS flip(10) 1.8666666666666667
 RHS flip(11) 2.3333333333333326
 RHS flip(12) -9
 RHS flip(13) 3.466666666666666
 RHS flip(14) -3.733333333333333
 RHS flip(15) 4.799999999999999
 RHS flip(16) -3.4
 RHS flip(17) 6.300000000000001
 RHS flip(18) -7.800000000000001
 RHS flip(19) -7.466666666666668
 RHS flip(20) 5.066666666666666
 RHS flip(21) -5.200000000000002
 RHS flip(22) 1.600000000000001
 RHS flip(23) 5.666666666666667
 RHS flip(24) 3.033333333333333
 RHS flip(25) 1.1999999999999993
 RHS flip(26) -1.4666666666666668
BOUNDS
 FX BND slack(1) 0
 UP BND slack(2) 3
 FX BND slack(3) 0
 FX BND slack(4) 0
 UP BND slack(5) 3
 FX BND slack(6) 0
 UP BND slack(7) 10
 UP BND slack(8) 20
 FX BND slack(9) 0
 UP BND slack(10) 3
 FX BND slack(11) 0
 FX BND slack(12) 0
 UP BND slack(13) 3
 FX BND slack(14) 0
 UP BND slack(15) 10
 UP BND slack(16) 20
 FX BND slack(17) 0
 FX BND slack(18) 0
 UP BND slack(19) 10
 UP BND slack(20) 20
 UP BND slack(21) 29
 UP BND slack(22) 29
 UP BND slack(23) 29
 UP BND slack(24) 29
 UP BND slack(25) 29
 UP BND slack(26) 29
 UP BND slack(27) 29
 UP BND slack(28) 29
 UP BND slack(29) 29
 UP BND slack(30) 29
 UP BND slack(31) 29
 UP BND slack(32) 29
 FX BND periods(8) 2
 FX BND periods(16) 2
 FX BND periods(20) 2
 LO BND periods(21) -1
 UP BND periods(21) 1
 LO BND periods(22) -2
 UP BND periods(22) 0
 LO BND periods(23) -1
 UP BND periods(23) 2
 LO BND periods(24) 0
 UP BND periods(24) 2
 LO BND periods(26) 0
 UP BND periods(26) 2
 LO BND periods(27) -1
 UP BND periods(27) 1
 LO BND periods(28) 0
 UP BND periods(28) 1
 LO BND periods(29) 1
 UP BND periods(29) 3
 LO BND periods(30) 0
 UP BND periods(30) 2
 LO BND periods(32) 0
 UP BND periods(32) 3
ENDATA
