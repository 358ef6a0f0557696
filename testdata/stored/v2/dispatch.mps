NAME _event_based FREE
* A dispatch problem, written by railmilp. Keep these comments: railmilp decode reads them.
* times are cut off by a timetable of cost 960
* the model is not for editing: it may keep only some optimum of this problem; to add rows or change the objective, expo
*+ rt with --editable
* recipe {"version":2,"problem":"456a3872d44af18e39089e826cb200b5","options":{},"columns":33}
* record H4sIAAAAAAAA/3SSsU7DMBCGz4eblpRKCGVgqpBYCKoQSYS6eIECElvUbCyVRSwSkS5RBpjhARgY+xg8AGMHHgCJhZ2FlQ3JceI4pd783e//P59
*+ dpHNxcDU5OfZGueDxg2s3yGkWi3x2luY3icHXkNlExDw3lE0yvfB8I0QC6WWc1FhZSbDai8ZKFwWGfRQo83OeCS2Rga1tKdn3gvL2UTBqnLnMRXqbFOOx
*+ 4a7pame61gxr0TKzDNQllcvvqleRDkfeP8xXTM7BlDVQpaqmUVvVoFLoJkyzNvddO+NF1Z96YUlkrByHAvUgZVkblbfkieCx+nxVN64N4eHO3q4N8ENCC
*+ L82wlfifFDns++As7Sc++FLZ/i9yYAtKLtmC8p++++D5wFbWgzYW5fhlJYLe9jFbTpAaiF26BZiB3uIFBER7DmxCADQJ/JIEAAsC8nfAHNIrFINAwAA
ROWS
 N obj
 E choose(IC501,Birch)
 E choose(RE12,Birch)
 E choose(S3,Birch)
 E choose(Freight77,Birch)
 G run(IC501,ready)
 G run(IC501,Alder_Birch)
 G run(IC501,Birch)
 G run(IC501,Birch_Cedar)
 G run(RE12,ready)
 G run(RE12,Birch_Cedar)
 G run(RE12,Birch)
 G run(RE12,Alder_Birch)
 G run(S3,ready)
 G run(S3,Birch_Dale)
 G run(S3,Birch)
 G run(S3,Birch_Dale)#15
 G run(Freight77,ready)
 G run(Freight77,Alder_Birch)
 G run(Freight77,Birch)
 G run(Freight77,Birch_Dale)
 G connection(IC501,Birch,S3,Birch_Dale)
 G lateness(IC501,Cedar)
 G lateness(RE12,Alder)
 G lateness(S3,Dale)
 G lateness(Freight77,Dale)
 L same_track(IC501,RE12,Birch.1)
 L same_track(IC501,RE12,Birch.2)
 L same_track(IC501,S3,Birch.1)
 L same_track(IC501,S3,Birch.2)
 L same_track(RE12,S3,Birch.1)
 L same_track(RE12,S3,Birch.2)
 G clear(RE12,IC501,Birch_Cedar)
 G clear(IC501,S3,Birch)
 G clear(RE12,Freight77,Alder_Birch)
 G delay(IC501,S3,Birch.1)
 G delay(IC501,S3,Birch.1)#35
 G capacity(IC501,S3,Birch.1)
COLUMNS
 time(IC501,ready) run(IC501,ready) -1
 time(IC501,Alder_Birch) run(IC501,ready) 1 run(IC501,Alder_Birch) -1
 time(IC501,Birch) run(IC501,Alder_Birch) 1 run(IC501,Birch) -1
 time(IC501,Birch) connection(IC501,Birch,S3,Birch_Dale) -1
 time(IC501,Birch_Cedar) run(IC501,Birch) 1 run(IC501,Birch_Cedar) -1
 time(IC501,Birch_Cedar) clear(RE12,IC501,Birch_Cedar) 1 clear(IC501,S3,Birch) -1
 time(IC501,Cedar) run(IC501,Birch_Cedar) 1 lateness(IC501,Cedar) -1
 time(RE12,ready) run(RE12,ready) -1
 time(RE12,Birch_Cedar) run(RE12,ready) 1 run(RE12,Birch_Cedar) -1
 time(RE12,Birch) run(RE12,Birch_Cedar) 1 run(RE12,Birch) -1
 time(RE12,Birch) clear(RE12,IC501,Birch_Cedar) -1
 time(RE12,Alder_Birch) run(RE12,Birch) 1 run(RE12,Alder_Birch) -1
 time(RE12,Alder) run(RE12,Alder_Birch) 1 lateness(RE12,Alder) -1
 time(RE12,Alder) clear(RE12,Freight77,Alder_Birch) -1
 time(S3,ready) run(S3,ready) -1
 time(S3,Birch_Dale) run(S3,ready) 1 run(S3,Birch_Dale) -1
 time(S3,Birch) run(S3,Birch_Dale) 1 run(S3,Birch) -1
 time(S3,Birch) clear(IC501,S3,Birch) 1 delay(IC501,S3,Birch.1) 1
 time(S3,Birch_Dale)#13 run(S3,Birch) 1 run(S3,Birch_Dale)#15 -1
 time(S3,Birch_Dale)#13 connection(IC501,Birch,S3,Birch_Dale) 1
 time(S3,Dale) run(S3,Birch_Dale)#15 1 lateness(S3,Dale) -1
 time(Freight77,ready) run(Freight77,ready) -1
 time(Freight77,Alder_Birch) run(Freight77,ready) 1 run(Freight77,Alder_Birch) -1
 time(Freight77,Alder_Birch) clear(RE12,Freight77,Alder_Birch) 1
 time(Freight77,Birch) run(Freight77,Alder_Birch) 1 run(Freight77,Birch) -1
 time(Freight77,Birch_Dale) run(Freight77,Birch) 1 run(Freight77,Birch_Dale) -1
 time(Freight77,Dale) run(Freight77,Birch_Dale) 1 lateness(Freight77,Dale) -1
 MARKER 'MARKER' 'INTORG'
 take(IC501,Birch.1) choose(IC501,Birch) 1 same_track(IC501,RE12,Birch.1) 1
 take(IC501,Birch.1) same_track(IC501,S3,Birch.1) 1
 take(IC501,Birch.2) choose(IC501,Birch) 1 run(IC501,Birch) -30
 take(IC501,Birch.2) same_track(IC501,RE12,Birch.2) 1 same_track(IC501,S3,Birch.2) 1
 take(RE12,Birch.1) choose(RE12,Birch) 1 same_track(IC501,RE12,Birch.1) 1
 take(RE12,Birch.1) same_track(RE12,S3,Birch.1) 1
 take(RE12,Birch.2) choose(RE12,Birch) 1 same_track(IC501,RE12,Birch.2) 1
 take(RE12,Birch.2) same_track(RE12,S3,Birch.2) 1
 take(S3,Birch.1) choose(S3,Birch) 1 same_track(IC501,S3,Birch.1) 1
 take(S3,Birch.1) same_track(RE12,S3,Birch.1) 1
 take(S3,Birch.2) choose(S3,Birch) 1 same_track(IC501,S3,Birch.2) 1
 take(S3,Birch.2) same_track(RE12,S3,Birch.2) 1
 take(Freight77,Birch.1) choose(Freight77,Birch) 1
 take(Freight77,Birch.2) choose(Freight77,Birch) 1
 MARKER 'MARKER' 'INTEND'
 late(IC501,Cedar) obj 3
 late(IC501,Cedar) lateness(IC501,Cedar) 1
 late(RE12,Alder) obj 2
 late(RE12,Alder) lateness(RE12,Alder) 1
 late(S3,Dale) obj 2
 late(S3,Dale) lateness(S3,Dale) 1 delay(IC501,S3,Birch.1)#35 1
 late(Freight77,Dale) obj 1
 late(Freight77,Dale) lateness(Freight77,Dale) 1
 MARKER 'MARKER' 'INTORG'
 ahead(IC501,S3,Birch) same_track(IC501,S3,Birch.1) -1 same_track(IC501,S3,Birch.2) -1
 ahead(IC501,S3,Birch) clear(IC501,S3,Birch) -40 delay(IC501,S3,Birch.1) -30
 ahead(IC501,S3,Birch) delay(IC501,S3,Birch.1)#35 -15 capacity(IC501,S3,Birch.1) 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS choose(IC501,Birch) 1
 RHS choose(RE12,Birch) 1
 RHS choose(S3,Birch) 1
 RHS choose(Freight77,Birch) 1
 RHS run(IC501,Alder_Birch) 240
 RHS run(IC501,Birch) 60
 RHS run(IC501,Birch_Cedar) 300
 RHS run(RE12,Birch_Cedar) 420
 RHS run(RE12,Birch) 60
 RHS run(RE12,Alder_Birch) 330
 RHS run(S3,Birch_Dale) 270
 RHS run(S3,Birch) 45
 RHS run(S3,Birch_Dale)#15 270
 RHS run(Freight77,Alder_Birch) 420
 RHS run(Freight77,Birch_Dale) 480
 RHS connection(IC501,Birch,S3,Birch_Dale) 120
 RHS lateness(IC501,Cedar) -720
 RHS lateness(RE12,Alder) -810
 RHS lateness(S3,Dale) -780
 RHS lateness(Freight77,Dale) -900
 RHS same_track(IC501,RE12,Birch.1) 1
 RHS same_track(IC501,RE12,Birch.2) 1
 RHS same_track(IC501,S3,Birch.1) 1
 RHS same_track(IC501,S3,Birch.2) 1
 RHS same_track(RE12,S3,Birch.1) 1
 RHS same_track(RE12,S3,Birch.2) 1
 RHS clear(RE12,IC501,Birch_Cedar) 30
 RHS clear(IC501,S3,Birch) -10
 RHS clear(RE12,Freight77,Alder_Birch) 30
 RHS delay(IC501,S3,Birch.1) 450
 RHS capacity(IC501,S3,Birch.1) 1
BOUNDS
 LO BND time(IC501,ready) 120
 UP BND time(IC501,ready) 160
 LO BND time(IC501,Alder_Birch) 120
 UP BND time(IC501,Alder_Birch) 160
 LO BND time(IC501,Birch) 360
 UP BND time(IC501,Birch) 400
 LO BND time(IC501,Birch_Cedar) 450
 UP BND time(IC501,Birch_Cedar) 460
 LO BND time(IC501,Cedar) 750
 UP BND time(IC501,Cedar) 760
 UP BND time(RE12,ready) 10
 UP BND time(RE12,Birch_Cedar) 10
 LO BND time(RE12,Birch) 420
 UP BND time(RE12,Birch) 430
 LO BND time(RE12,Alder_Birch) 480
 UP BND time(RE12,Alder_Birch) 495
 LO BND time(RE12,Alder) 810
 UP BND time(RE12,Alder) 825
 LO BND time(S3,ready) 180
 UP BND time(S3,ready) 210
 LO BND time(S3,Birch_Dale) 180
 UP BND time(S3,Birch_Dale) 210
 LO BND time(S3,Birch) 450
 UP BND time(S3,Birch) 480
 LO BND time(S3,Birch_Dale)#13 495
 UP BND time(S3,Birch_Dale)#13 525
 LO BND time(S3,Dale) 765
 UP BND time(S3,Dale) 795
 UP BND time(Freight77,ready) 870
 LO BND time(Freight77,Alder_Birch) 840
 UP BND time(Freight77,Alder_Birch) 870
 LO BND time(Freight77,Birch) 1260
 UP BND time(Freight77,Birch) 1290
 LO BND time(Freight77,Birch_Dale) 1260
 UP BND time(Freight77,Birch_Dale) 1290
 LO BND time(Freight77,Dale) 1740
 UP BND time(Freight77,Dale) 1770
 LO BND take(IC501,Birch.1) 0
 UP BND take(IC501,Birch.1) 1
 LO BND take(IC501,Birch.2) 0
 UP BND take(IC501,Birch.2) 1
 LO BND take(RE12,Birch.1) 0
 UP BND take(RE12,Birch.1) 1
 LO BND take(RE12,Birch.2) 0
 UP BND take(RE12,Birch.2) 1
 LO BND take(S3,Birch.1) 0
 UP BND take(S3,Birch.1) 1
 LO BND take(S3,Birch.2) 0
 UP BND take(S3,Birch.2) 1
 LO BND take(Freight77,Birch.1) 0
 UP BND take(Freight77,Birch.1) 1
 LO BND take(Freight77,Birch.2) 0
 UP BND take(Freight77,Birch.2) 1
 UP BND late(IC501,Cedar) 40
 UP BND late(RE12,Alder) 15
 UP BND late(S3,Dale) 15
 UP BND late(Freight77,Dale) 870
 LO BND ahead(IC501,S3,Birch) 0
 UP BND ahead(IC501,S3,Birch) 1
ENDATA
