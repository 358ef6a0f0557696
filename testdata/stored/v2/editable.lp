\# Model: _event_based
\# The objective lists every column, so that all readers number them alike.
\ A dispatch problem, written by railmilp. Keep these comments: railmilp decode reads them.
\ the model is restricted: no time is later than 26805 s, and the added rows may gain from a later one; give the times t
\+ hat they name upper bounds
\ the model is editable: every timetable within its windows is a solution, so any row or objective may be added
\ its windows: each time(...) lies within its bounds, and none is later than 26805 s (7:26:45)
\ recipe {"version":2,"problem":"456a3872d44af18e39089e826cb200b5","options":{"editable":true},"columns":52,"editable":t
\+ rue}
\ record H4sIAAAAAAAA/3ySv07jQBDG1zMTH+foTtE1h6668nKy0NnWifqOPxIt7mjQiqxIRJCQSQEvkSpaN0gUSDwHJeIJKFFamrR0SLO7WW8wpIn9m2+
\+ +bzy7k9Gp+rW39fdPllZKDi77SYP8Gw9Udfh/VB0NA/4OOdxSA1kFyibZ38nyIIQBewWdHlsrBm9n8djqyiKwLwtrvi3Hyks4cOXVSDZy8/FlkTZadis1
\+ Oh5ONjcDc0/fDuZrzawVaiJNoC/ZXHniDoUdNrIWllvGawhlDeRUbhlLqyVwCj9EaLbK834ylhM3nz1gJhzL67BguUgueyPzlWfyfGKvnnWRQyUHFrEZT
\+ +IuR7PqvTjP3VEj4dYPFWZ21rX0l0Wj24ywLccqzdIsnIINWOA4E1MMuEF+pqDosZEFRYPcabmcsmjTcrp3C3w8ZlVQY9ISwTxQepcWuS8GPe+tM0+zfn
\+ J+JiuVxLc3+Pvbz/V1IRbRtEYxrfEJpzVePNT4SA81Xne1RqE13sda44XWOOtojc+fFxrFQuMVLTQeuIeX7nyGYj7D+9g+3H2azxD2yfxgDXrwHXr0BQC
\+ IgL4CAHUBOrAmkh8RdOJI9OIIBAEgACCQACJBRITmHwQRUBy9DgAyGigkQgUAAA==
Minimize
 obj: + 0 time(IC501,ready) + 0 time(IC501,Alder_Birch) + 0 time(IC501,Birch) + 0 time(IC501,Birch_Cedar)
 + 0 time(IC501,Cedar) + 0 time(RE12,ready) + 0 time(RE12,Birch_Cedar) + 0 time(RE12,Birch) + 0 time(RE12,Alder_Birch)
 + 0 time(RE12,Alder) + 0 time(S3,ready) + 0 time(S3,Birch_Dale) + 0 time(S3,Birch) + 0 time(S3,Birch_Dale).2
 + 0 time(S3,Dale) + 0 time(Freight77,ready) + 0 time(Freight77,Alder_Birch) + 0 time(Freight77,Birch)
 + 0 time(Freight77,Birch_Dale) + 0 time(Freight77,Dale) + 0 take(IC501,Birch.1) + 0 take(IC501,Birch.2)
 + 0 take(RE12,Birch.1) + 0 take(RE12,Birch.2) + 0 take(S3,Birch.1) + 0 take(S3,Birch.2) + 0 take(Freight77,Birch.1)
 + 0 take(Freight77,Birch.2) + 3 late(IC501,Cedar) + 2 late(RE12,Alder) + 2 late(S3,Dale) + late(Freight77,Dale)
 + 500 past(IC501,Cedar) + 0 ahead(IC501,RE12,Birch_Cedar) + 0 ahead(IC501,Freight77,Alder_Birch) + 0 ahead(RE12,Freight77,Alder_Birch)
 + 0 ahead(IC501,RE12,Alder_Birch) + 0 ahead(S3,Freight77,Birch_Dale,1,1) + 0 ahead(IC501,RE12,Birch)
 + 0 ahead(RE12,IC501,Birch) + 0 ahead(IC501,Freight77,Birch) + 0 ahead(Freight77,IC501,Birch) + 0 ahead(IC501,S3,Birch)
 + 0 ahead(S3,IC501,Birch) + 0 ahead(RE12,Freight77,Birch) + 0 ahead(Freight77,RE12,Birch) + 0 ahead(RE12,S3,Birch)
 + 0 ahead(S3,RE12,Birch) + 0 ahead(Freight77,S3,Birch) + 0 ahead(S3,Freight77,Birch) + 0 ahead(S3,Freight77,Birch_Dale,2,1)
 + 2 spare
Subject To
 choose(IC501,Birch): + take(IC501,Birch.1) + take(IC501,Birch.2) = 1
 choose(RE12,Birch): + take(RE12,Birch.1) + take(RE12,Birch.2) = 1
 choose(S3,Birch): + take(S3,Birch.1) + take(S3,Birch.2) = 1
 choose(Freight77,Birch): + take(Freight77,Birch.1) + take(Freight77,Birch.2) = 1
 run(IC501,ready): - time(IC501,ready) + time(IC501,Alder_Birch) >= 0
 run(IC501,Alder_Birch): - time(IC501,Alder_Birch) + time(IC501,Birch) >= 240
 run(IC501,Birch): - time(IC501,Birch) + time(IC501,Birch_Cedar) - 30 take(IC501,Birch.2) >= 60
 run(IC501,Birch_Cedar): - time(IC501,Birch_Cedar) + time(IC501,Cedar) >= 300
 run(RE12,ready): - time(RE12,ready) + time(RE12,Birch_Cedar) >= 0
 run(RE12,Birch_Cedar): - time(RE12,Birch_Cedar) + time(RE12,Birch) >= 420
 run(RE12,Birch): - time(RE12,Birch) + time(RE12,Alder_Birch) >= 60
 run(RE12,Alder_Birch): - time(RE12,Alder_Birch) + time(RE12,Alder) >= 330
 run(S3,ready): - time(S3,ready) + time(S3,Birch_Dale) >= 0
 run(S3,Birch_Dale): - time(S3,Birch_Dale) + time(S3,Birch) >= 270
 run(S3,Birch): - time(S3,Birch) + time(S3,Birch_Dale).2 >= 45
 run(S3,Birch_Dale).2: - time(S3,Birch_Dale).2 + time(S3,Dale) >= 270
 run(Freight77,ready): - time(Freight77,ready) + time(Freight77,Alder_Birch) >= 0
 run(Freight77,Alder_Birch): - time(Freight77,Alder_Birch) + time(Freight77,Birch) >= 420
 run(Freight77,Birch): - time(Freight77,Birch) + time(Freight77,Birch_Dale) >= 0
 run(Freight77,Birch_Dale): - time(Freight77,Birch_Dale) + time(Freight77,Dale) >= 480
 connection(IC501,Birch,S3,Birch_Dale): - time(IC501,Birch) + time(S3,Birch_Dale).2 >= 120
 lateness(IC501,Cedar): - time(IC501,Cedar) + late(IC501,Cedar) >= -720
 lateness(RE12,Alder): - time(RE12,Alder) + late(RE12,Alder) >= -810
 lateness(S3,Dale): - time(S3,Dale) + late(S3,Dale) >= -780
 lateness(Freight77,Dale): - time(Freight77,Dale) + late(Freight77,Dale) >= -900
 deadline(IC501,Cedar): - time(IC501,Cedar) + 25906 past(IC501,Cedar) >= -899
 same_track(IC501,RE12,Birch.1): + take(IC501,Birch.1) + take(RE12,Birch.1) - ahead(IC501,RE12,Birch)
 - ahead(RE12,IC501,Birch) <= 1
 same_track(IC501,RE12,Birch.2): + take(IC501,Birch.2) + take(RE12,Birch.2) - ahead(IC501,RE12,Birch)
 - ahead(RE12,IC501,Birch) <= 1
 one_order(IC501,RE12,Birch): + ahead(IC501,RE12,Birch) + ahead(RE12,IC501,Birch) <= 1
 same_track(IC501,Freight77,Birch.1): + take(IC501,Birch.1) + take(Freight77,Birch.1) - ahead(IC501,Freight77,Birch)
 - ahead(Freight77,IC501,Birch) <= 1
 same_track(IC501,Freight77,Birch.2): + take(IC501,Birch.2) + take(Freight77,Birch.2) - ahead(IC501,Freight77,Birch)
 - ahead(Freight77,IC501,Birch) <= 1
 one_order(IC501,Freight77,Birch): + ahead(IC501,Freight77,Birch) + ahead(Freight77,IC501,Birch) <= 1
 same_track(IC501,S3,Birch.1): + take(IC501,Birch.1) + take(S3,Birch.1) - ahead(IC501,S3,Birch) - ahead(S3,IC501,Birch) <= 1
 same_track(IC501,S3,Birch.2): + take(IC501,Birch.2) + take(S3,Birch.2) - ahead(IC501,S3,Birch) - ahead(S3,IC501,Birch) <= 1
 one_order(IC501,S3,Birch): + ahead(IC501,S3,Birch) + ahead(S3,IC501,Birch) <= 1
 same_track(RE12,Freight77,Birch.1): + take(RE12,Birch.1) + take(Freight77,Birch.1) - ahead(RE12,Freight77,Birch)
 - ahead(Freight77,RE12,Birch) <= 1
 same_track(RE12,Freight77,Birch.2): + take(RE12,Birch.2) + take(Freight77,Birch.2) - ahead(RE12,Freight77,Birch)
 - ahead(Freight77,RE12,Birch) <= 1
 one_order(RE12,Freight77,Birch): + ahead(RE12,Freight77,Birch) + ahead(Freight77,RE12,Birch) <= 1
 same_track(RE12,S3,Birch.1): + take(RE12,Birch.1) + take(S3,Birch.1) - ahead(RE12,S3,Birch) - ahead(S3,RE12,Birch) <= 1
 same_track(RE12,S3,Birch.2): + take(RE12,Birch.2) + take(S3,Birch.2) - ahead(RE12,S3,Birch) - ahead(S3,RE12,Birch) <= 1
 one_order(RE12,S3,Birch): + ahead(RE12,S3,Birch) + ahead(S3,RE12,Birch) <= 1
 same_track(S3,Freight77,Birch.1): + take(S3,Birch.1) + take(Freight77,Birch.1) - ahead(Freight77,S3,Birch)
 - ahead(S3,Freight77,Birch) <= 1
 same_track(S3,Freight77,Birch.2): + take(S3,Birch.2) + take(Freight77,Birch.2) - ahead(Freight77,S3,Birch)
 - ahead(S3,Freight77,Birch) <= 1
 one_order(S3,Freight77,Birch): + ahead(Freight77,S3,Birch) + ahead(S3,Freight77,Birch) <= 1
 clear(RE12,IC501,Birch_Cedar): + time(IC501,Birch_Cedar) - time(RE12,Birch) + 26025 ahead(IC501,RE12,Birch_Cedar) >= 30
 clear(IC501,RE12,Birch_Cedar): - time(IC501,Cedar) + time(RE12,Birch_Cedar) - 26835 ahead(IC501,RE12,Birch_Cedar) >= -26805
 clear(Freight77,IC501,Alder_Birch): + time(IC501,Alder_Birch) - time(Freight77,Birch) + 26235 ahead(IC501,Freight77,Alder_Birch) >= 30
 clear(IC501,Freight77,Alder_Birch): - time(IC501,Birch) + time(Freight77,Alder_Birch) - 26445 ahead(IC501,Freight77,Alder_Birch) >= -26415
 clear(Freight77,RE12,Alder_Birch): + time(RE12,Alder_Birch) - time(Freight77,Birch) + 25875 ahead(RE12,Freight77,Alder_Birch) >= 30
 clear(RE12,Freight77,Alder_Birch): - time(RE12,Alder) + time(Freight77,Alder_Birch) - 26835 ahead(RE12,Freight77,Alder_Birch) >= -26805
 clear(IC501,RE12,Alder_Birch): - time(IC501,Birch) + time(RE12,Alder_Birch) - 25965 ahead(IC501,RE12,Alder_Birch) >= -25935
 clear(RE12,IC501,Alder_Birch): + time(IC501,Alder_Birch) - time(RE12,Alder) + 26715 ahead(IC501,RE12,Alder_Birch) >= 30
 clear(S3,Freight77,Birch_Dale,1,1): - time(S3,Birch) + time(Freight77,Birch_Dale) - 26100 ahead(S3,Freight77,Birch_Dale,1,1) >= -26070
 clear(Freight77,S3,Birch_Dale,1,1): + time(S3,Birch_Dale) - time(Freight77,Dale) + 26655 ahead(S3,Freight77,Birch_Dale,1,1) >= 30
 clear(IC501,RE12,Birch): - time(IC501,Birch_Cedar) + time(RE12,Birch) - 26115 ahead(IC501,RE12,Birch) >= -26085
 clear(RE12,IC501,Birch): + time(IC501,Birch) - time(RE12,Alder_Birch) - 26145 ahead(RE12,IC501,Birch) >= -26115
 clear(IC501,Freight77,Birch): - time(IC501,Birch_Cedar) + time(Freight77,Birch) - 26115 ahead(IC501,Freight77,Birch) >= -26085
 clear(Freight77,IC501,Birch): + time(IC501,Birch) - time(Freight77,Birch_Dale) - 25995 ahead(Freight77,IC501,Birch) >= -25965
 clear(IC501,S3,Birch): - time(IC501,Birch_Cedar) + time(S3,Birch) - 26085 ahead(IC501,S3,Birch) >= -26055
 clear(S3,IC501,Birch): + time(IC501,Birch) - time(S3,Birch_Dale).2 - 26205 ahead(S3,IC501,Birch) >= -26175
 clear(RE12,Freight77,Birch): - time(RE12,Alder_Birch) + time(Freight77,Birch) - 26085 ahead(RE12,Freight77,Birch) >= -26055
 clear(Freight77,RE12,Birch): + time(RE12,Birch) - time(Freight77,Birch_Dale) - 25935 ahead(Freight77,RE12,Birch) >= -25905
 clear(RE12,S3,Birch): - time(RE12,Alder_Birch) + time(S3,Birch) - 26055 ahead(RE12,S3,Birch) >= -26025
 clear(S3,RE12,Birch): + time(RE12,Birch) - time(S3,Birch_Dale).2 - 26145 ahead(S3,RE12,Birch) >= -26115
 clear(Freight77,S3,Birch): + time(S3,Birch) - time(Freight77,Birch_Dale) - 25905 ahead(Freight77,S3,Birch) >= -25875
 clear(S3,Freight77,Birch): - time(S3,Birch_Dale).2 + time(Freight77,Birch) - 26145 ahead(S3,Freight77,Birch) >= -26115
 clear(Freight77,S3,Birch_Dale,1,2): + time(S3,Birch_Dale).2 - time(Freight77,Dale) + 26340 ahead(S3,Freight77,Birch_Dale,2,1) >= 30
 clear(S3,Freight77,Birch_Dale,2,1): - time(S3,Dale) + time(Freight77,Birch_Dale) - 26415 ahead(S3,Freight77,Birch_Dale,2,1) >= -26385
 routes(IC501,Cedar): + time(IC501,Cedar) - 30 take(IC501,Birch.2) >= 720
 stretch(IC501,RE12,Alder_Birch): + ahead(IC501,RE12,Alder_Birch) + ahead(RE12,IC501,Birch) <= 1
 stretch(IC501,RE12,Birch.1): - ahead(IC501,RE12,Alder_Birch) + ahead(IC501,RE12,Birch) <= 0
 stretch(IC501,RE12,Birch_Cedar): + ahead(IC501,RE12,Birch_Cedar) - ahead(IC501,RE12,Alder_Birch) <= 0
 stretch(IC501,RE12,Birch.1).2: - ahead(IC501,RE12,Birch_Cedar) + ahead(IC501,RE12,Birch) <= 0
 stretch(IC501,RE12,Birch_Cedar).2: + ahead(IC501,RE12,Birch_Cedar) + ahead(RE12,IC501,Birch) <= 1
 stretch(IC501,Freight77,Alder_Birch): + ahead(IC501,Freight77,Alder_Birch) + ahead(Freight77,IC501,Birch) <= 1
 stretch(IC501,Freight77,Birch.1): - ahead(IC501,Freight77,Alder_Birch) + ahead(IC501,Freight77,Birch) <= 0
 stretch(RE12,Freight77,Birch.1): - ahead(RE12,Freight77,Alder_Birch) + ahead(RE12,Freight77,Birch) <= 0
 stretch(RE12,Freight77,Alder_Birch): + ahead(RE12,Freight77,Alder_Birch) + ahead(Freight77,RE12,Birch) <= 1
 stretch(S3,Freight77,Birch_Dale): + ahead(S3,Freight77,Birch_Dale,1,1) + ahead(Freight77,S3,Birch) <= 1
 stretch(S3,Freight77,Birch.1): - ahead(S3,Freight77,Birch_Dale,1,1) + ahead(S3,Freight77,Birch) <= 0
 stretch(S3,Freight77,Birch_Dale).2: - ahead(S3,Freight77,Birch_Dale,1,1) + ahead(S3,Freight77,Birch_Dale,2,1) <= 0
 stretch(S3,Freight77,Birch.1).2: + ahead(S3,Freight77,Birch) - ahead(S3,Freight77,Birch_Dale,2,1) <= 0
 stretch(S3,Freight77,Birch_Dale).3: + ahead(Freight77,S3,Birch) + ahead(S3,Freight77,Birch_Dale,2,1) <= 1
 delay(RE12,IC501,Birch_Cedar): + time(IC501,Birch_Cedar) + 30 ahead(IC501,RE12,Birch_Cedar) >= 450
 delay(IC501,RE12,Birch_Cedar): + time(RE12,Birch_Cedar) - 750 ahead(IC501,RE12,Birch_Cedar) >= 0
 delay(Freight77,IC501,Alder_Birch): + time(IC501,Alder_Birch) + 330 ahead(IC501,Freight77,Alder_Birch) >= 450
 delay(IC501,Freight77,Alder_Birch): + time(Freight77,Alder_Birch) - 390 ahead(IC501,Freight77,Alder_Birch) >= 0
 delay(RE12,Freight77,Alder_Birch): + time(Freight77,Alder_Birch) - 840 ahead(RE12,Freight77,Alder_Birch) >= 0
 delay(RE12,IC501,Alder_Birch): + time(IC501,Alder_Birch) + 720 ahead(IC501,RE12,Alder_Birch) >= 840
 delay(S3,Freight77,Birch_Dale): + time(Freight77,Birch_Dale) - 60 ahead(S3,Freight77,Birch_Dale,1,1) >= 420
 delay(Freight77,S3,Birch_Dale): + time(S3,Birch_Dale) + 750 ahead(S3,Freight77,Birch_Dale,1,1) >= 930
 delay(IC501,RE12,Birch.1): + time(RE12,Birch) - 30 ahead(IC501,RE12,Birch) >= 420
 delay(RE12,IC501,Birch.1): + time(IC501,Birch) - 150 ahead(RE12,IC501,Birch) >= 360
 delay(IC501,Freight77,Birch.1): + time(Freight77,Birch) - 30 ahead(IC501,Freight77,Birch) >= 420
 delay(Freight77,IC501,Birch.1): + time(IC501,Birch) - 90 ahead(Freight77,IC501,Birch) >= 360
 delay(S3,IC501,Birch.1): + time(IC501,Birch) - 165 ahead(S3,IC501,Birch) >= 360
 delay(RE12,Freight77,Birch.1): + time(Freight77,Birch) - 90 ahead(RE12,Freight77,Birch) >= 420
 delay(Freight77,RE12,Birch.1): + time(RE12,Birch) - 30 ahead(Freight77,RE12,Birch) >= 420
 delay(RE12,S3,Birch.1): + time(S3,Birch) - 60 ahead(RE12,S3,Birch) >= 450
 delay(S3,RE12,Birch.1): + time(RE12,Birch) - 105 ahead(S3,RE12,Birch) >= 420
 delay(S3,Freight77,Birch.1): + time(Freight77,Birch) - 105 ahead(S3,Freight77,Birch) >= 420
 delay(Freight77,S3,Birch_Dale).2: + time(S3,Birch_Dale).2 + 435 ahead(S3,Freight77,Birch_Dale,2,1) >= 930
 delay(S3,Freight77,Birch_Dale).2: + time(Freight77,Birch_Dale) - 375 ahead(S3,Freight77,Birch_Dale,2,1) >= 420
 delay(Freight77,IC501,Alder_Birch).2: + late(IC501,Cedar) + 330 ahead(IC501,Freight77,Alder_Birch) + 390 ahead(IC501,RE12,Alder_Birch) >= 720
 delay(Freight77,IC501,Birch.1).2: + late(IC501,Cedar) - 60 ahead(RE12,IC501,Birch) - 90 ahead(Freight77,IC501,Birch)
 - 15 ahead(S3,IC501,Birch) >= 0
 delay(RE12,IC501,Birch_Cedar).2: + late(IC501,Cedar) + 30 ahead(IC501,RE12,Birch_Cedar) >= 30
 delay(RE12,IC501,Birch_Cedar).3: + late(IC501,Cedar) + 30 ahead(IC501,RE12,Birch_Cedar) + 690 ahead(IC501,RE12,Alder_Birch) >= 720
 delay(Freight77,IC501,Alder_Birch).3: + late(IC501,Cedar) + 330 ahead(IC501,Freight77,Alder_Birch) >= 330
 delay(IC501,RE12,Birch_Cedar).2: + late(RE12,Alder) - 750 ahead(IC501,RE12,Birch_Cedar) >= 0
 delay(IC501,RE12,Birch.1).2: + late(RE12,Alder) - 30 ahead(IC501,RE12,Birch) - 75 ahead(S3,RE12,Birch) >= 0
 delay(IC501,RE12,Birch_Cedar).3: + late(RE12,Alder) - 750 ahead(IC501,RE12,Birch_Cedar) >= 0
 delay(Freight77,S3,Birch_Dale).3: + late(S3,Dale) + 735 ahead(S3,Freight77,Birch_Dale,1,1) >= 735
 delay(RE12,S3,Birch.1).2: + late(S3,Dale) - 45 ahead(RE12,S3,Birch) >= 0
 delay(Freight77,S3,Birch_Dale).4: + late(S3,Dale) + 420 ahead(S3,Freight77,Birch_Dale,2,1) >= 420
 delay(Freight77,S3,Birch_Dale).5: + late(S3,Dale) + 315 ahead(S3,Freight77,Birch_Dale,1,1) + 420 ahead(S3,Freight77,Birch_Dale,2,1) >= 735
 delay(IC501,Freight77,Alder_Birch).2: + late(Freight77,Dale) - 390 ahead(IC501,Freight77,Alder_Birch)
 - 450 ahead(RE12,Freight77,Alder_Birch) >= 0
 delay(IC501,Freight77,Birch.1).2: + late(Freight77,Dale) - 30 ahead(IC501,Freight77,Birch) - 60 ahead(RE12,Freight77,Birch)
 - 15 ahead(S3,Freight77,Birch) >= 0
 delay(S3,Freight77,Birch_Dale).3: + late(Freight77,Dale) - 60 ahead(S3,Freight77,Birch_Dale,1,1) - 315 ahead(S3,Freight77,Birch_Dale,2,1) >= 0
 delay(IC501,Freight77,Alder_Birch).3: + late(Freight77,Dale) - 390 ahead(IC501,Freight77,Alder_Birch) >= 0
 delay(RE12,Freight77,Alder_Birch).2: + late(Freight77,Dale) - 840 ahead(RE12,Freight77,Alder_Birch) >= 0
 delay(S3,Freight77,Birch_Dale).4: + late(Freight77,Dale) - 60 ahead(S3,Freight77,Birch_Dale,1,1) - 315 ahead(S3,Freight77,Birch_Dale,2,1) >= 0
 capacity(IC501,Freight77,Birch.1): + ahead(IC501,RE12,Birch) + ahead(RE12,IC501,Birch) + ahead(IC501,Freight77,Birch)
 + ahead(Freight77,IC501,Birch) + ahead(RE12,Freight77,Birch) + ahead(Freight77,RE12,Birch) >= 1
 capacity(IC501,S3,Birch.1): + ahead(IC501,RE12,Birch) + ahead(RE12,IC501,Birch) + ahead(IC501,S3,Birch)
 + ahead(S3,IC501,Birch) + ahead(RE12,S3,Birch) + ahead(S3,RE12,Birch) >= 1
 capacity(IC501,S3,Birch.1).2: + ahead(IC501,Freight77,Birch) + ahead(Freight77,IC501,Birch) + ahead(IC501,S3,Birch)
 + ahead(S3,IC501,Birch) + ahead(Freight77,S3,Birch) + ahead(S3,Freight77,Birch) >= 1
 capacity(RE12,S3,Birch.1): + ahead(RE12,Freight77,Birch) + ahead(Freight77,RE12,Birch) + ahead(RE12,S3,Birch)
 + ahead(S3,RE12,Birch) + ahead(Freight77,S3,Birch) + ahead(S3,Freight77,Birch) >= 1
 added(line_2): - time(IC501,Birch) + time(RE12,Birch) + spare >= 1500
Bounds
 120 <= time(IC501,ready) <= 26175
 120 <= time(IC501,Alder_Birch) <= 26175
 360 <= time(IC501,Birch) <= 26415
 420 <= time(IC501,Birch_Cedar) <= 26505
 720 <= time(IC501,Cedar) <= 26805
 0 <= time(RE12,ready) <= 25995
 0 <= time(RE12,Birch_Cedar) <= 25995
 420 <= time(RE12,Birch) <= 26415
 480 <= time(RE12,Alder_Birch) <= 26475
 810 <= time(RE12,Alder) <= 26805
 180 <= time(S3,ready) <= 26220
 180 <= time(S3,Birch_Dale) <= 26220
 450 <= time(S3,Birch) <= 26490
 495 <= time(S3,Birch_Dale).2 <= 26535
 765 <= time(S3,Dale) <= 26805
 0 <= time(Freight77,ready) <= 25905
 0 <= time(Freight77,Alder_Birch) <= 25905
 420 <= time(Freight77,Birch) <= 26325
 420 <= time(Freight77,Birch_Dale) <= 26325
 900 <= time(Freight77,Dale) <= 26805
 0 <= late(IC501,Cedar) <= 26085
 0 <= late(RE12,Alder) <= 25995
 0 <= late(S3,Dale) <= 26025
 0 <= late(Freight77,Dale) <= 25905
 0 <= spare <= 60
Binaries
 take(IC501,Birch.1)
 take(IC501,Birch.2)
 take(RE12,Birch.1)
 take(RE12,Birch.2)
 take(S3,Birch.1)
 take(S3,Birch.2)
 take(Freight77,Birch.1)
 take(Freight77,Birch.2)
 past(IC501,Cedar)
 ahead(IC501,RE12,Birch_Cedar)
 ahead(IC501,Freight77,Alder_Birch)
 ahead(RE12,Freight77,Alder_Birch)
 ahead(IC501,RE12,Alder_Birch)
 ahead(S3,Freight77,Birch_Dale,1,1)
 ahead(IC501,RE12,Birch)
 ahead(RE12,IC501,Birch)
 ahead(IC501,Freight77,Birch)
 ahead(Freight77,IC501,Birch)
 ahead(IC501,S3,Birch)
 ahead(S3,IC501,Birch)
 ahead(RE12,Freight77,Birch)
 ahead(Freight77,RE12,Birch)
 ahead(RE12,S3,Birch)
 ahead(S3,RE12,Birch)
 ahead(Freight77,S3,Birch)
 ahead(S3,Freight77,Birch)
 ahead(S3,Freight77,Birch_Dale,2,1)
Generals
 time(IC501,ready)
 time(IC501,Alder_Birch)
 time(IC501,Birch)
 time(IC501,Birch_Cedar)
 time(IC501,Cedar)
 time(RE12,ready)
 time(RE12,Birch_Cedar)
 time(RE12,Birch)
 time(RE12,Alder_Birch)
 time(RE12,Alder)
 time(S3,ready)
 time(S3,Birch_Dale)
 time(S3,Birch)
 time(S3,Birch_Dale).2
 time(S3,Dale)
 time(Freight77,ready)
 time(Freight77,Alder_Birch)
 time(Freight77,Birch)
 time(Freight77,Birch_Dale)
 time(Freight77,Dale)
End
