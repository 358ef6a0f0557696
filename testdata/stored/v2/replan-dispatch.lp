\# Model: _event_based
\# The objective's constant is the cost of the column constant, fixed at 1.
\# The objective lists every column, so that all readers number them alike.
\ A dispatch problem, written by railmilp. Keep these comments: railmilp decode reads them.
\ times are cut off by a timetable of cost 3980
\ the model is not for editing: it may keep only some optimum of this problem; to add rows or change the objective, expo
\+ rt with --editable
\ recipe {"version":2,"problem":"456a3872d44af18e39089e826cb200b5","options":{},"columns":29,"replan":{"now":"00:03:20",
\+ "delays":[{"train":"RE12","seconds":600}],"plan":{"objective_value":960,"events":[{"time":0,"train":1,"operation":0},
\+ {"time":0,"train":3,"operation":0},{"time":0,"train":1,"operation":1},{"time":120,"train":0,"operation":0},{"time":12
\+ 0,"train":0,"operation":1},{"time":180,"train":2,"operation":0},{"time":180,"train":2,"operation":1},{"time":360,"tra
\+ in":0,"operation":3},{"time":420,"train":1,"operation":2},{"time":450,"train":0,"operation":4},{"time":480,"train":1,
\+ "operation":4},{"time":480,"train":2,"operation":3},{"time":525,"train":2,"operation":4},{"time":750,"train":0,"opera
\+ tion":5},{"time":795,"train":2,"operation":5},{"time":810,"train":1,"operation":5},{"time":840,"train":3,"operation":
\+ 1},{"time":1260,"train":3,"operation":2},{"time":1260,"train":3,"operation":4},{"time":1740,"train":3,"operation":5}]
\+ }}}
\ record H4sIAAAAAAAA/3SRsUrDUBSGf48naYmIYhWcgqCDhSBNinTWasHVbi4lNBcbjEvIoM+go5t9GEcfwdHBB3DUrXDvTe5N2mbLd/5z/nP+W6SP4vR
\+ meN4Lg4ssEfnkMs2ns65n8TVkMhRJnNeUNrm9DiPVWhMarDslWLY2WOvGfT3tKs5EgzV+leQ47Kkrxv3A6hnlIr2fFYNBkIs4edathi6vYmp2Eg2qPJWh
\+ KWnf+KHMWE44C1ewSDN5eF1moVJVplGNqkCpMEvUhzV51PWyuCj30y8oibSVcWhQBSnLZpC6EjjZOzp0gd8NfG/ix8MX4+UAfzt4wpuD9w7m7N/5c/b/t
\+ /Dq4tMF8NECjVh91KYW7fI20T47RMRMRNwhcqjtelOAATCwGAADtBh8tAIAAA==
Minimize
 obj: + 0 time(IC501,Alder_Birch) + 0 time(IC501,Birch) + 0 time(IC501,Birch_Cedar) + 0 time(IC501,Cedar)
 + 0 time(RE12,Birch_Cedar) + 0 time(RE12,Birch) + 0 time(RE12,Alder_Birch) + 0 time(RE12,Alder) + 0 time(S3,Birch_Dale)
 + 0 time(S3,Birch) + 0 time(S3,Birch_Dale)#10 + 0 time(S3,Dale) + 0 time(Freight77,ready) + 0 time(Freight77,Alder_Birch)
 + 0 time(Freight77,Birch) + 0 time(Freight77,Birch_Dale) + 0 time(Freight77,Dale) + 0 take(IC501,Birch.1)
 + 0 take(IC501,Birch.2) + 0 take(RE12,Birch.1) + 0 take(RE12,Birch.2) + 0 take(S3,Birch.1) + 0 take(S3,Birch.2)
 + 0 take(Freight77,Birch.1) + 0 take(Freight77,Birch.2) + 3 late(IC501,Cedar) + 2 late(RE12,Alder) + 2 late(S3,Dale)
 + late(Freight77,Dale)
 + 500 constant
Subject To
 choose(IC501,Birch): + take(IC501,Birch.1) + take(IC501,Birch.2) = 1
 choose(RE12,Birch): + take(RE12,Birch.1) + take(RE12,Birch.2) = 1
 choose(S3,Birch): + take(S3,Birch.1) + take(S3,Birch.2) = 1
 choose(Freight77,Birch): + take(Freight77,Birch.1) + take(Freight77,Birch.2) = 1
 run(IC501,Birch): - time(IC501,Birch) + time(IC501,Birch_Cedar) - 30 take(IC501,Birch.2) >= 60
 run(RE12,Birch): - time(RE12,Birch) + time(RE12,Alder_Birch) >= 60
 run(S3,Birch): - time(S3,Birch) + time(S3,Birch_Dale)#10 >= 45
 run(S3,Birch_Dale): - time(S3,Birch_Dale)#10 + time(S3,Dale) >= 270
 run(Freight77,Birch): - time(Freight77,Birch) + time(Freight77,Birch_Dale) >= 0
 lateness(IC501,Cedar): - time(IC501,Cedar) + late(IC501,Cedar) >= -720
 lateness(RE12,Alder): - time(RE12,Alder) + late(RE12,Alder) >= -810
 lateness(S3,Dale): - time(S3,Dale) + late(S3,Dale) >= -780
 lateness(Freight77,Dale): - time(Freight77,Dale) + late(Freight77,Dale) >= -900
 same_track(IC501,S3,Birch.1): + take(IC501,Birch.1) + take(S3,Birch.1) <= 1
 same_track(IC501,S3,Birch.2): + take(IC501,Birch.2) + take(S3,Birch.2) <= 1
 same_track(IC501,Freight77,Birch.1): + take(IC501,Birch.1) + take(Freight77,Birch.1) <= 1
 same_track(IC501,Freight77,Birch.2): + take(IC501,Birch.2) + take(Freight77,Birch.2) <= 1
 same_track(IC501,RE12,Birch.1): + take(IC501,Birch.1) + take(RE12,Birch.1) <= 1
 same_track(IC501,RE12,Birch.2): + take(IC501,Birch.2) + take(RE12,Birch.2) <= 1
Bounds
 time(IC501,Alder_Birch) = 120
 time(IC501,Birch) = 360
 time(IC501,Birch_Cedar) = 1050
 time(IC501,Cedar) = 1350
 time(RE12,Birch_Cedar) = 0
 time(RE12,Birch) = 1020
 time(RE12,Alder_Birch) = 1080
 time(RE12,Alder) = 1410
 time(S3,Birch_Dale) = 180
 450 <= time(S3,Birch) <= 465
 495 <= time(S3,Birch_Dale)#10 <= 510
 765 <= time(S3,Dale) <= 780
 time(Freight77,ready) = 0
 time(Freight77,Alder_Birch) = 390
 time(Freight77,Birch) = 810
 time(Freight77,Birch_Dale) = 810
 time(Freight77,Dale) = 1290
 0 <= late(IC501,Cedar) <= 630
 0 <= late(RE12,Alder) <= 600
 late(S3,Dale) = 0
 0 <= late(Freight77,Dale) <= 390
 constant = 1
Binaries
 take(IC501,Birch.1)
 take(IC501,Birch.2)
 take(RE12,Birch.1)
 take(RE12,Birch.2)
 take(S3,Birch.1)
 take(S3,Birch.2)
 take(Freight77,Birch.1)
 take(Freight77,Birch.2)
Generals
 constant
End
