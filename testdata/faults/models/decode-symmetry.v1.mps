NAME _event_based FREE
*# The objective's constant is the cost of the column constant, fixed at 1.
* A revision problem, written by railmilp. Keep these comments: railmilp decode reads them.
* times are cut off by a timetable of cost 1320
* recipe {"version":1,"problem":"2436be09df0417c542069f905dc868b0","options":{},"columns":15,"kept":{"cutoff":1320}}
ROWS
 N obj
 E choose(X0,S1)
 E choose(X1,S1)
 G run(X0,S0)
 G run(X0,S1)
 G run(X1,S3)
 G run(X1,S2)
 G run(X1,S1)
 G travel_time(X0,S1.end)
 G travel_time(X1,S1.end)
 L same_track(X1,X0,S1.1)
 L same_track(X1,X0,S1.2)
 L one_order(X1,X0,S1)
 G clear(X1,X0,S1)
 G clear(X0,X1,S1)
 G delay(X1,X0,S1.1)
 G delay(X0,X1,S1.1)
 L symmetry(X1,X1,S1.1)
 L symmetry(X1,X0,S1.1)
COLUMNS
 time(X0,S0) run(X0,S0) -1 travel_time(X0,S1.end) 1
 time(X0,S1) run(X0,S0) 1 run(X0,S1) -1
 time(X0,S1) clear(X1,X0,S1) 1 delay(X1,X0,S1.1) 1
 time(X0,S1.end) run(X0,S1) 1 travel_time(X0,S1.end) -1
 time(X0,S1.end) clear(X0,X1,S1) -1
 time(X1,S3) run(X1,S3) -1 travel_time(X1,S1.end) 1
 time(X1,S2) run(X1,S3) 1 run(X1,S2) -1
 time(X1,S1) run(X1,S2) 1 run(X1,S1) -1
 time(X1,S1) clear(X0,X1,S1) 1 delay(X0,X1,S1.1) 1
 time(X1,S1.end) run(X1,S1) 1 travel_time(X1,S1.end) -1
 time(X1,S1.end) clear(X1,X0,S1) -1
 MARKER 'MARKER' 'INTORG'
 take(X0,S1.1) choose(X0,S1) 1 same_track(X1,X0,S1.1) 1
 take(X0,S1.1) symmetry(X1,X0,S1.1) 1
 take(X0,S1.2) choose(X0,S1) 1 same_track(X1,X0,S1.2) 1
 take(X1,S1.1) choose(X1,S1) 1 same_track(X1,X0,S1.1) 1
 take(X1,S1.1) symmetry(X1,X1,S1.1) 1
 take(X1,S1.2) choose(X1,S1) 1 same_track(X1,X0,S1.2) 1
 take(X1,S1.2) symmetry(X1,X0,S1.1) -1
 MARKER 'MARKER' 'INTEND'
 slow(X0,S1.end) obj 1
 slow(X0,S1.end) travel_time(X0,S1.end) 1
 slow(X1,S1.end) obj 1
 slow(X1,S1.end) travel_time(X1,S1.end) 1
 MARKER 'MARKER' 'INTORG'
 ahead(X1,X0,S1) same_track(X1,X0,S1.1) -1 same_track(X1,X0,S1.2) -1
 ahead(X1,X0,S1) one_order(X1,X0,S1) 1 clear(X1,X0,S1) -660
 ahead(X1,X0,S1) delay(X1,X0,S1.1) -120
 behind(X1,X0,S1) same_track(X1,X0,S1.1) -1 same_track(X1,X0,S1.2) -1
 behind(X1,X0,S1) one_order(X1,X0,S1) 1 clear(X0,X1,S1) -2040
 behind(X1,X0,S1) delay(X0,X1,S1.1) -540
 constant obj 1320
 MARKER 'MARKER' 'INTEND'
RHS
 RHS choose(X0,S1) 1
 RHS choose(X1,S1) 1
 RHS run(X0,S0) 300
 RHS run(X0,S1) 360
 RHS run(X1,S3) 300
 RHS run(X1,S2) 300
 RHS run(X1,S1) 60
 RHS travel_time(X0,S1.end) -660
 RHS travel_time(X1,S1.end) -660
 RHS same_track(X1,X0,S1.1) 1
 RHS same_track(X1,X0,S1.2) 1
 RHS one_order(X1,X0,S1) 1
 RHS clear(X1,X0,S1) -540
 RHS clear(X0,X1,S1) -1920
 RHS delay(X1,X0,S1.1) 900
 RHS delay(X0,X1,S1.1) 840
BOUNDS
 LO BND time(X0,S0) 600
 UP BND time(X0,S0) 2100
 LO BND time(X0,S1) 900
 UP BND time(X0,S1) 2400
 LO BND time(X0,S1.end) 1260
 UP BND time(X0,S1.end) 2760
 LO BND time(X1,S3) 240
 UP BND time(X1,S3) 780
 LO BND time(X1,S2) 540
 UP BND time(X1,S2) 1080
 LO BND time(X1,S1) 840
 UP BND time(X1,S1) 1380
 LO BND time(X1,S1.end) 900
 UP BND time(X1,S1.end) 1440
 LO BND take(X0,S1.1) 0
 UP BND take(X0,S1.1) 1
 LO BND take(X0,S1.2) 0
 UP BND take(X0,S1.2) 1
 LO BND take(X1,S1.1) 0
 UP BND take(X1,S1.1) 1
 LO BND take(X1,S1.2) 0
 UP BND take(X1,S1.2) 1
 UP BND slow(X0,S1.end) 1500
 UP BND slow(X1,S1.end) 540
 LO BND ahead(X1,X0,S1) 0
 UP BND ahead(X1,X0,S1) 1
 LO BND behind(X1,X0,S1) 0
 UP BND behind(X1,X0,S1) 1
 FX BND constant 1
ENDATA
