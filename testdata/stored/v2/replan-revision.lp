\# Model: _event_based
\# The objective lists every column, so that all readers number them alike.
\ A revision problem, written by railmilp. Keep these comments: railmilp decode reads them.
\ R11 is delayed, so its max_delay of 600 s no longer holds
\ the objective is the level changes
\ max-delay is at most 720
\ total is at most 22180
\ the model is not for editing: it may keep only some optimum of this problem; to add rows or change the objective, expo
\+ rt with --editable
\ recipe {"version":2,"problem":"5f8aba882c463586f9b579726d18ebb6","options":{},"columns":99,"replan":{"now":"08:05:00",
\+ "delays":[{"train":"R11","place":"Birch.end","seconds":600}],"objective":["total","max-delay","changes"],"at_most":{"
\+ max-delay":720,"total":22180},"plan":{"kind":"revision-solution","version":2,"objective_value":20980,"trains":[{"id":
\+ "R11","events":[{"section":"Ashby","begin":"08:00:00","end":"08:01:00","track":"1"},{"section":"Ashby-Birch","begin":
\+ "08:01:00","end":"08:08:00","track":"1"},{"section":"Birch","begin":"08:08:00","end":"08:11:00","track":"1"},{"sectio
\+ n":"Birch-Cray","begin":"08:11:00","end":"08:20:30","track":"1"},{"section":"Cray","begin":"08:20:30","end":"08:21:30
\+ ","track":"1"},{"section":"Cray-Dunmore","begin":"08:21:30","end":"08:29:00","track":"2"},{"section":"Dunmore","begin
\+ ":"08:29:00","end":"08:30:00","track":"2"}]},{"id":"R12","events":[{"section":"Cray","begin":"08:00:00","end":"08:01:
\+ 00","track":"2"},{"section":"Birch-Cray","begin":"08:01:00","end":"08:09:00","track":"1"},{"section":"Birch","begin":
\+ "08:09:00","end":"08:10:00","track":"2"},{"section":"Ashby-Birch","begin":"08:10:00","end":"08:17:00","track":"1"},{"
\+ section":"Ashby","begin":"08:17:00","end":"08:18:00","track":"2"}]},{"id":"IC4","events":[{"section":"Dunmore","begin
\+ ":"08:30:30","end":"08:31:30","track":"2"},{"section":"Cray-Dunmore","begin":"08:31:30","end":"08:37:00","track":"2"}
\+ ,{"section":"Cray","begin":"08:37:00","end":"08:37:00","track":"2"},{"section":"Birch-Cray","begin":"08:37:00","end":
\+ "08:42:30","track":"1"},{"section":"Birch","begin":"08:42:30","end":"08:42:30","track":"1"},{"section":"Ashby-Birch",
\+ "begin":"08:42:30","end":"08:47:10","track":"1"},{"section":"Ashby","begin":"08:47:10","end":"08:48:10","track":"2"}]
\+ }],"maintenance":[{"id":"Tamping","begin":"08:10:00"}],"cancelled":["G90"]}}}
\ record H4sIAAAAAAAA/4yUwW6jMBCG7zxJkSJkIGnCcZeVUK5V78glbkAlTmXoVu3TVxrbw4xxJW7M53/G/4yN5+GmHp7yfPdn6l++0oTH7d/BdD2h0bi
\+ tjaSpkbD996Fvd6NIqV9JpvQFdQWvVlgHfEcHSQ40E5h3NFSR3c71PnB1rvewf2DfYxLCYKgthES0toU0VBFbTSVsptNgzBpsKmFNENXKVFMJOk8fBu01
\+ lQjmQAgx9ixv74O+xiYUW3KZ8s3WMx96ImEndafGUV0c8xcpy0NQhKB0wB8LpiDwKQhoCkyJ5VhCk+DkmMYSr8EzQc1CqMZW9i3hmTENa8Ef0VrhW/AKf
\+ 4isOpv/ygjc1+z7rnkSmCRrRZrMRnZvbddLfV2OJsB+uBEMFSMchpgmo5xtVadrlTTjF1wBR7gCvBFoHxwW+mkQjA9OSOzFBMqeACR0iuhuaRd1YJaaI4
\+ 8AiqBn/+tyGsbW2DTeP+GUXQOWdvdpfnjKc/d1rvdpIo0Z/qupfR2MXdzh45jBmhzTRPZKXqAeeRNfVD/oFV2kpBEiJRTK49Zscdk6lrqsRnaDWWZ5PBM
\+ XbeK53u/8v5Am0yzNPLXydVYm+hrtiuqQF9uEj8Vhm/BYHrcJTwexTVg9lluEpRDHTR5LkZ9OaWL/wUs7Gzlod43g515QEarginHUVCJEz/L2PuhrmvwM
\+ ADX7DBJaCAAA
Minimize
 obj: + 0 time(R11,Ashby) + 0 time(R11,Ashby_Birch) + 0 time(R11,Birch) + 0 time(R11,Birch_Cray) + 0 time(R11,Cray)
 + 0 time(R11,Cray_Dunmore) + 0 time(R11,Dunmore) + 0 time(R11,Dunmore.end) + 0 time(R12,Cray) + 0 time(R12,Birch_Cray)
 + 0 time(R12,Birch) + 0 time(R12,Ashby_Birch) + 0 time(R12,Ashby) + 0 time(R12,Ashby.end) + 0 time(IC4,Dunmore)
 + 0 time(IC4,Cray_Dunmore) + 0 time(IC4,Cray) + 0 time(IC4,Birch_Cray) + 0 time(IC4,Birch) + 0 time(IC4,Ashby_Birch)
 + 0 time(IC4,Ashby) + 0 time(IC4,Ashby.end) + 0 time(G90,Ashby) + 0 time(G90,Ashby_Birch) + 0 time(G90,Birch)
 + 0 time(G90,Birch_Cray) + 0 time(G90,Cray) + 0 time(G90,Cray_Dunmore) + 0 time(G90,Dunmore) + 0 time(G90,Dunmore.end)
 + 0 time(Tamping,Cray_Dunmore) + 0 time(Tamping,Cray_Dunmore.end) + 0 take(G90,runs) + 0 take(G90,cancelled)
 + 0 take(R11,Cray.1) + 0 take(R11,Cray.2) + 0 take(R11,Cray.3) + 0 take(IC4,Cray.1) + 0 take(IC4,Cray.2)
 + 0 take(IC4,Cray.3) + 0 take(IC4,Birch.1) + 0 take(IC4,Birch.2) + 0 take(IC4,Ashby.1) + 0 take(IC4,Ashby.2)
 + 0 take(G90,Ashby.1) + 0 take(G90,Ashby.2) + 0 take(G90,Birch.1) + 0 take(G90,Birch.2) + 0 take(G90,Cray.1)
 + 0 take(G90,Cray.2) + 0 take(G90,Cray.3) + 0 take(G90,Cray_Dunmore.1) + 0 take(G90,Cray_Dunmore.2) + 0 take(G90,Birch_Cray.zone.1)
 + 0 take(G90,Birch_Cray.zone.2) + 0 track_change(R11,Cray) + 0 track_change(IC4,Cray) + 0 track_change(IC4,Birch)
 + 0 track_change(IC4,Ashby) + 0 late(R11,Birch) + 0 _early(R11,Birch) + 0 late(R11,Birch_Cray) + 0 late(R11,Cray)
 + 0 late(R11,Cray_Dunmore) + 0 late(R11,Dunmore) + 0 late(R11,Dunmore.end) + 0 late(IC4,Dunmore) + 0 late(IC4,Cray_Dunmore)
 + 0 _early(IC4,Cray) + 0 late(IC4,Birch_Cray) + 0 late(IC4,Birch) + 0 late(IC4,Ashby_Birch) + 0 late(IC4,Ashby)
 + 0 late(IC4,Ashby.end) + 0 slow(G90,Dunmore.end) + 0 cost(R11) + 0 cost(IC4) + 0 arrives_first(R11,R12,Birch.arrival)
 + 0 ahead(G90,R12,Ashby) + 0 behind(G90,R12,Ashby) + 0 ahead(G90,IC4,Birch) + 0 behind(G90,IC4,Birch)
 + 0 arrives_first(G90,IC4,Birch.arrival) + 0 behind(G90,IC4,Birch.arrival) + 0 ahead(G90,IC4,Birch_Cray.1)
 + 0 behind(G90,IC4,Birch_Cray.1) + 0 ahead(IC4,G90,Cray) + 0 starts_after(Tamping,Cray_Dunmore,29512)
 + 0 starts_after(Tamping,Cray_Dunmore,29625) + 0 starts_after(Tamping,Cray_Dunmore,29737) + 0 starts_after(Tamping,Cray_Dunmore,29850)
 + 0 starts_after(Tamping,Cray_Dunmore,29963) + 0 starts_after(Tamping,Cray_Dunmore,30075) + 0 starts_after(Tamping,Cray_Dunmore,30188)
 + changed_train(R11) + changed_train(R12) + changed_train(IC4) + changed_train(G90) + changed_train(Tamping)
Subject To
 choose(G90,runs): + take(G90,runs) + take(G90,cancelled) = 1
 choose(R11,Cray): + take(R11,Cray.1) + take(R11,Cray.2) + take(R11,Cray.3) = 1
 choose(IC4,Cray): + take(IC4,Cray.1) + take(IC4,Cray.2) + take(IC4,Cray.3) = 1
 choose(IC4,Birch): + take(IC4,Birch.1) + take(IC4,Birch.2) = 1
 choose(IC4,Ashby): + take(IC4,Ashby.1) + take(IC4,Ashby.2) = 1
 choose(G90,Ashby): - take(G90,runs) + take(G90,Ashby.1) + take(G90,Ashby.2) = 0
 choose(G90,Birch): - take(G90,runs) + take(G90,Birch.1) + take(G90,Birch.2) = 0
 choose(G90,Cray): - take(G90,runs) + take(G90,Cray.1) + take(G90,Cray.2) + take(G90,Cray.3) = 0
 choose(G90,Cray_Dunmore): - take(G90,runs) + take(G90,Cray_Dunmore.1) + take(G90,Cray_Dunmore.2) = 0
 choose(G90,Birch_Cray.zone.1): + take(G90,cancelled) + take(G90,Birch_Cray.zone.1) + take(G90,Birch_Cray.zone.2) = 1
 run(R11,Birch_Cray): - time(R11,Birch_Cray) + time(R11,Cray) >= 570
 run(R11,Dunmore): - time(R11,Dunmore) + time(R11,Dunmore.end) >= 60
 run(IC4,Birch_Cray): - time(IC4,Birch_Cray) + time(IC4,Birch) >= 330
 run(IC4,Birch): - time(IC4,Birch) + time(IC4,Ashby_Birch) >= 0
 run(IC4,Ashby_Birch): - time(IC4,Ashby_Birch) + time(IC4,Ashby) >= 280
 run(IC4,Ashby): - time(IC4,Ashby) + time(IC4,Ashby.end) >= 60
 run(G90,Ashby): - time(G90,Ashby) + time(G90,Ashby_Birch) >= 0
 run(G90,Ashby_Birch): - time(G90,Ashby_Birch) + time(G90,Birch) >= 540
 run(G90,Birch): - time(G90,Birch) + time(G90,Birch_Cray) >= 0
 run(G90,Birch_Cray): - time(G90,Birch_Cray) + time(G90,Cray) - 120 take(G90,Birch_Cray.zone.1) >= 600
 run(G90,Cray): - time(G90,Cray) + time(G90,Cray_Dunmore) >= 0
 run(G90,Cray_Dunmore): - time(G90,Cray_Dunmore) + time(G90,Dunmore) >= 600
 run(G90,Dunmore): - time(G90,Dunmore) + time(G90,Dunmore.end) >= 0
 run(Tamping,Cray_Dunmore): - time(Tamping,Cray_Dunmore) + time(Tamping,Cray_Dunmore.end) >= 1800
 pass_through(R11,Cray,R11,Birch_Cray): + time(R11,Birch_Cray) - time(R11,Cray) >= -570
 pass_through(G90,Birch.2): + time(G90,Birch) - time(G90,Birch_Cray) - 1660 take(G90,Birch.2) >= -1660
 window(G90,Birch_Cray.zone.1): - time(G90,Birch_Cray) - 1301 take(G90,Birch_Cray.zone.1) >= -31900
 window(G90,Birch_Cray.zone.2): + time(G90,Birch_Cray) - 360 take(G90,Birch_Cray.zone.2) >= 30240
 pass_through(G90,Birch_Cray.zone.1): + time(G90,Birch_Cray) - time(G90,Cray) - 1540 take(G90,Birch_Cray.zone.1) >= -2260
 pass_through(G90,Birch_Cray.zone.2): + time(G90,Birch_Cray) - time(G90,Cray) - 1660 take(G90,Birch_Cray.zone.2) >= -2260
 pass_through(Tamping,Cray_Dunmore.end,Tamping,Cray_Dunmore): + time(Tamping,Cray_Dunmore) - time(Tamping,Cray_Dunmore.end) >= -1800
 connection(R11,Cray,IC4,Birch_Cray): - time(R11,Cray) + time(IC4,Birch_Cray) >= 300
 changes_track(R11,Cray): - take(R11,Cray.2) - take(R11,Cray.3) + track_change(R11,Cray) = 0
 changes_track(IC4,Cray): - take(IC4,Cray.1) - take(IC4,Cray.3) + track_change(IC4,Cray) = 0
 changes_track(IC4,Birch): - take(IC4,Birch.2) + track_change(IC4,Birch) = 0
 changes_track(IC4,Ashby): - take(IC4,Ashby.1) + track_change(IC4,Ashby) = 0
 lateness(R11,Birch): - time(R11,Birch) + late(R11,Birch) >= -29280
 _earliness(R11,Birch): + time(R11,Birch) + _early(R11,Birch) >= 29280
 lateness(R11,Birch_Cray): - time(R11,Birch_Cray) + late(R11,Birch_Cray) >= -29460
 lateness(R11,Cray): - time(R11,Cray) + late(R11,Cray) >= -29940
 lateness(R11,Cray_Dunmore): - time(R11,Cray_Dunmore) + late(R11,Cray_Dunmore) >= -30060
 lateness(R11,Dunmore): - time(R11,Dunmore) + late(R11,Dunmore) >= -30540
 lateness(R11,Dunmore.end): - time(R11,Dunmore.end) + late(R11,Dunmore.end) >= -30600
 lateness(IC4,Dunmore): - time(IC4,Dunmore) + late(IC4,Dunmore) >= -30300
 lateness(IC4,Cray_Dunmore): - time(IC4,Cray_Dunmore) + late(IC4,Cray_Dunmore) >= -30420
 _earliness(IC4,Cray): + time(IC4,Cray) + _early(IC4,Cray) >= 30780
 lateness(IC4,Birch_Cray): - time(IC4,Birch_Cray) + late(IC4,Birch_Cray) >= -30780
 lateness(IC4,Birch): - time(IC4,Birch) + late(IC4,Birch) >= -31140
 lateness(IC4,Ashby_Birch): - time(IC4,Ashby_Birch) + late(IC4,Ashby_Birch) >= -31140
 lateness(IC4,Ashby): - time(IC4,Ashby) + late(IC4,Ashby) >= -31440
 lateness(IC4,Ashby.end): - time(IC4,Ashby.end) + late(IC4,Ashby.end) >= -31560
 travel_time(G90,Dunmore.end): + time(G90,Ashby) - time(G90,Dunmore.end) + slow(G90,Dunmore.end) >= -1740
 total_cost(R11): + 4 late(R11,Birch) + 4 _early(R11,Birch) + 4 late(R11,Birch_Cray) + 4 late(R11,Cray)
 + 4 late(R11,Cray_Dunmore) + 4 late(R11,Dunmore) + 2 late(R11,Dunmore.end) - cost(R11) = 0
 total_cost(IC4): + 5 late(IC4,Dunmore) + 10 late(IC4,Cray_Dunmore) + 10 _early(IC4,Cray) + 10 late(IC4,Birch_Cray)
 + 10 late(IC4,Birch) + 10 late(IC4,Ashby_Birch) + 10 late(IC4,Ashby) + 5 late(IC4,Ashby.end) - cost(IC4) = 0
 same_track(G90,R12,Ashby.2): + take(G90,Ashby.2) - ahead(G90,R12,Ashby) - behind(G90,R12,Ashby) <= 0
 one_order(G90,R12,Ashby): + ahead(G90,R12,Ashby) + behind(G90,R12,Ashby) <= 1
 same_track(G90,IC4,Birch.1): + take(IC4,Birch.1) + take(G90,Birch.1) - ahead(G90,IC4,Birch) - behind(G90,IC4,Birch) <= 1
 same_track(G90,IC4,Birch.2): + take(IC4,Birch.2) + take(G90,Birch.2) - ahead(G90,IC4,Birch) - behind(G90,IC4,Birch) <= 1
 one_order(G90,IC4,Birch): + ahead(G90,IC4,Birch) + behind(G90,IC4,Birch) <= 1
 same_track(G90,IC4,Birch.arrival): + take(G90,runs) - arrives_first(G90,IC4,Birch.arrival) - behind(G90,IC4,Birch.arrival) <= 0
 one_order(G90,IC4,Birch.arrival): + arrives_first(G90,IC4,Birch.arrival) + behind(G90,IC4,Birch.arrival) <= 1
 same_track(G90,IC4,Birch_Cray.1): + take(G90,runs) - ahead(G90,IC4,Birch_Cray.1) - behind(G90,IC4,Birch_Cray.1) <= 0
 one_order(G90,IC4,Birch_Cray.1): + ahead(G90,IC4,Birch_Cray.1) + behind(G90,IC4,Birch_Cray.1) <= 1
 same_track(R11,IC4,Cray.1): + take(R11,Cray.1) + take(IC4,Cray.1) <= 1
 same_track(R11,IC4,Cray.2): + take(R11,Cray.2) + take(IC4,Cray.2) <= 1
 same_track(R11,IC4,Cray.3): + take(R11,Cray.3) + take(IC4,Cray.3) <= 1
 same_track(IC4,G90,Cray.1): + take(IC4,Cray.1) + take(G90,Cray.1) - ahead(IC4,G90,Cray) <= 1
 same_track(IC4,G90,Cray.2): + take(IC4,Cray.2) + take(G90,Cray.2) - ahead(IC4,G90,Cray) <= 1
 same_track(IC4,G90,Cray.3): + take(IC4,Cray.3) + take(G90,Cray.3) - ahead(IC4,G90,Cray) <= 1
 arrival_gap(R11,R12,Birch.arrival): - time(R11,Birch) + time(R12,Birch) - 60 arrives_first(R11,R12,Birch.arrival) >= -30
 arrival_gap(R12,R11,Birch.arrival): + time(R11,Birch) - time(R12,Birch) + 120 arrives_first(R11,R12,Birch.arrival) >= 30
 clear(R12,G90,Ashby_Birch.1): - time(R12,Ashby) + time(G90,Ashby_Birch) - 150 take(G90,runs) >= -120
 clear(Tamping,G90,Cray_Dunmore.1): + time(G90,Cray_Dunmore) - time(Tamping,Cray_Dunmore.end) - 1290 take(G90,Cray_Dunmore.1) >= -1260
 clear(G90,R12,Ashby): + time(R12,Ashby) - time(G90,Ashby_Birch) - 1570 ahead(G90,R12,Ashby) >= -1540
 clear(R12,G90,Ashby): - time(R12,Ashby.end) + time(G90,Ashby) - 210 behind(G90,R12,Ashby) >= -180
 clear(G90,IC4,Ashby_Birch.1): + time(IC4,Ashby_Birch) - time(G90,Birch) - 670 take(G90,runs) >= -640
 headway_in(R11,G90,Birch_Cray.1): - time(R11,Birch_Cray) + time(G90,Birch_Cray) - 16 take(G90,runs) >= 164
 clear(G90,IC4,Birch): + time(IC4,Birch) - time(G90,Birch_Cray) - 670 ahead(G90,IC4,Birch) >= -640
 clear(IC4,G90,Birch): - time(IC4,Ashby_Birch) + time(G90,Birch) - 1080 behind(G90,IC4,Birch) >= -1050
 arrival_gap(G90,IC4,Birch.arrival): + time(IC4,Birch) - time(G90,Birch) - 670 arrives_first(G90,IC4,Birch.arrival) >= -640
 arrival_gap(IC4,G90,Birch.arrival): - time(IC4,Birch) + time(G90,Birch) - 1071 behind(G90,IC4,Birch.arrival) >= -1041
 clear(G90,IC4,Birch_Cray.1): + time(IC4,Birch_Cray) - time(G90,Cray) - 1600 ahead(G90,IC4,Birch_Cray.1) >= -1570
 clear(IC4,G90,Birch_Cray.1): - time(IC4,Birch) + time(G90,Birch_Cray) - 1071 behind(G90,IC4,Birch_Cray.1) >= -1041
 headway_in(R11,G90,Cray_Dunmore.2): - time(R11,Cray_Dunmore) + time(G90,Cray_Dunmore) - 120 take(G90,Cray_Dunmore.2) >= 60
 clear(IC4,G90,Cray): - time(IC4,Birch_Cray) + time(G90,Cray) - 136 ahead(IC4,G90,Cray) >= -106
 in_slot(Tamping,Cray_Dunmore,29625): + starts_after(Tamping,Cray_Dunmore,29512) - starts_after(Tamping,Cray_Dunmore,29625) >= 0
 in_slot(Tamping,Cray_Dunmore,29737): + starts_after(Tamping,Cray_Dunmore,29625) - starts_after(Tamping,Cray_Dunmore,29737) >= 0
 in_slot(Tamping,Cray_Dunmore,29850): + starts_after(Tamping,Cray_Dunmore,29737) - starts_after(Tamping,Cray_Dunmore,29850) >= 0
 in_slot(Tamping,Cray_Dunmore,29963): + starts_after(Tamping,Cray_Dunmore,29850) - starts_after(Tamping,Cray_Dunmore,29963) >= 0
 in_slot(Tamping,Cray_Dunmore,30075): + starts_after(Tamping,Cray_Dunmore,29963) - starts_after(Tamping,Cray_Dunmore,30075) >= 0
 in_slot(Tamping,Cray_Dunmore,30188): + starts_after(Tamping,Cray_Dunmore,30075) - starts_after(Tamping,Cray_Dunmore,30188) >= 0
 in_slot(Tamping,Cray_Dunmore,29400): + time(Tamping,Cray_Dunmore) - 112 starts_after(Tamping,Cray_Dunmore,29512)
 - 113 starts_after(Tamping,Cray_Dunmore,29625) - 112 starts_after(Tamping,Cray_Dunmore,29737) - 113 starts_after(Tamping,Cray_Dunmore,29850)
 - 113 starts_after(Tamping,Cray_Dunmore,29963) - 112 starts_after(Tamping,Cray_Dunmore,30075) - 113 starts_after(Tamping,Cray_Dunmore,30188) >= 29400
 in_slot(Tamping,Cray_Dunmore,30301): + time(Tamping,Cray_Dunmore) - 113 starts_after(Tamping,Cray_Dunmore,29512)
 - 112 starts_after(Tamping,Cray_Dunmore,29625) - 113 starts_after(Tamping,Cray_Dunmore,29737) - 113 starts_after(Tamping,Cray_Dunmore,29850)
 - 112 starts_after(Tamping,Cray_Dunmore,29963) - 113 starts_after(Tamping,Cray_Dunmore,30075) - 113 starts_after(Tamping,Cray_Dunmore,30188) <= 29511
 stretch(R12,G90,Ashby_Birch.1): + take(G90,runs) + ahead(G90,R12,Ashby) <= 1
 stretch(IC4,G90,Cray.1): + ahead(G90,IC4,Birch_Cray.1) + ahead(IC4,G90,Cray) <= 1
 stretch(IC4,G90,Birch_Cray.1): + ahead(G90,IC4,Birch) + behind(G90,IC4,Birch_Cray.1) <= 1
 stretch(IC4,G90,Birch.1): + behind(G90,IC4,Birch) + ahead(G90,IC4,Birch_Cray.1) <= 1
 stretch(IC4,G90,Birch.arrival): + behind(G90,IC4,Birch.arrival) + ahead(G90,IC4,Birch_Cray.1) <= 1
 stretch(IC4,G90,Birch.1)#98: + behind(G90,IC4,Birch) + arrives_first(G90,IC4,Birch.arrival) <= 1
 stretch(IC4,G90,Birch.arrival)#99: + ahead(G90,IC4,Birch) + behind(G90,IC4,Birch.arrival) <= 1
 stretch(IC4,G90,Birch.1)#100: + take(G90,runs) + behind(G90,IC4,Birch) <= 1
 delay(R12,R11,Birch.arrival): + late(R11,Birch) + 90 arrives_first(R11,R12,Birch.arrival) >= 90
 delay(R12,G90,Ashby_Birch.1): + time(G90,Ashby_Birch) - 150 take(G90,runs) >= 29700
 delay(Tamping,G90,Cray_Dunmore.1): + time(G90,Cray_Dunmore) - 390 take(G90,Cray_Dunmore.1) >= 30840
 delay(R12,G90,Ashby.2): + time(G90,Ashby) - 210 behind(G90,R12,Ashby) >= 29700
 delay(IC4,G90,Birch.1): + time(G90,Birch) - 1050 behind(G90,IC4,Birch) >= 30240
 delay(IC4,G90,Birch.arrival): + time(G90,Birch) - 1050 behind(G90,IC4,Birch.arrival) >= 30240
 delay(IC4,G90,Birch_Cray.1): + time(G90,Birch_Cray) - 1050 behind(G90,IC4,Birch_Cray.1) >= 30240
 delay(R11,G90,Cray_Dunmore.2): + time(G90,Cray_Dunmore) - 120 take(G90,Cray_Dunmore.2) >= 30840
 delay(IC4,G90,Cray.1): + time(G90,Cray) - 120 ahead(IC4,G90,Cray) >= 30840
 delay(R12,R11,Birch.arrival)#110: + cost(R11) + 360 arrives_first(R11,R12,Birch.arrival) >= 12540
 delay(R12,R11,Birch.arrival)#111: + cost(R11) + 360 arrives_first(R11,R12,Birch.arrival) >= 12540
 as_planned(R11,Cray.1): + take(R11,Cray.1) + changed_train(R11) >= 1
 as_planned(IC4,Cray.2): + take(IC4,Cray.2) + changed_train(IC4) >= 1
 as_planned(IC4,Birch.1): + take(IC4,Birch.1) + changed_train(IC4) >= 1
 as_planned(IC4,Ashby.2): + take(IC4,Ashby.2) + changed_train(IC4) >= 1
 as_planned(G90,runs): - take(G90,runs) + changed_train(G90) >= 0
 total_at_most(0): + 1740 take(G90,runs) + 2500 take(G90,cancelled) + 600 track_change(R11,Cray) + 1500 track_change(IC4,Cray)
 + 1500 track_change(IC4,Birch) + 1500 track_change(IC4,Ashby) + 4 late(R11,Birch) + 4 _early(R11,Birch)
 + 4 late(R11,Birch_Cray) + 4 late(R11,Cray) + 4 late(R11,Cray_Dunmore) + 4 late(R11,Dunmore) + 2 late(R11,Dunmore.end)
 + 5 late(IC4,Dunmore) + 10 late(IC4,Cray_Dunmore) + 10 _early(IC4,Cray) + 10 late(IC4,Birch_Cray) + 10 late(IC4,Birch)
 + 10 late(IC4,Ashby_Birch) + 10 late(IC4,Ashby) + 5 late(IC4,Ashby.end) + slow(G90,Dunmore.end) <= 20080
Bounds
 time(R11,Ashby) = 28800
 time(R11,Ashby_Birch) = 28860
 29250 <= time(R11,Birch) <= 29370
 30060 <= time(R11,Birch_Cray) <= 30076
 30630 <= time(R11,Cray) <= 30646
 time(R11,Cray_Dunmore) = 30780
 31230 <= time(R11,Dunmore) <= 31260
 31290 <= time(R11,Dunmore.end) <= 31320
 time(R12,Cray) = 28800
 time(R12,Birch_Cray) = 28860
 time(R12,Birch) = 29340
 time(R12,Ashby_Birch) = 29400
 time(R12,Ashby) = 29820
 time(R12,Ashby.end) = 29880
 30300 <= time(IC4,Dunmore) <= 30360
 time(IC4,Cray_Dunmore) = 30420
 time(IC4,Cray) = 30750
 30930 <= time(IC4,Birch_Cray) <= 30946
 31260 <= time(IC4,Birch) <= 31281
 31260 <= time(IC4,Ashby_Birch) <= 31290
 31540 <= time(IC4,Ashby) <= 31590
 31600 <= time(IC4,Ashby.end) <= 31752
 29700 <= time(G90,Ashby) <= 30600
 29700 <= time(G90,Ashby_Birch) <= 31360
 30240 <= time(G90,Birch) <= 31900
 30240 <= time(G90,Birch_Cray) <= 31900
 30840 <= time(G90,Cray) <= 32500
 30840 <= time(G90,Cray_Dunmore) <= 32500
 31440 <= time(G90,Dunmore) <= 33100
 31440 <= time(G90,Dunmore.end) <= 33100
 29400 <= time(Tamping,Cray_Dunmore) <= 30300
 31200 <= time(Tamping,Cray_Dunmore.end) <= 32100
 0 <= track_change(R11,Cray) <= 1
 0 <= track_change(IC4,Cray) <= 1
 0 <= track_change(IC4,Birch) <= 1
 0 <= track_change(IC4,Ashby) <= 1
 0 <= late(R11,Birch) <= 90
 0 <= _early(R11,Birch) <= 30
 0 <= late(R11,Birch_Cray) <= 616
 0 <= late(R11,Cray) <= 706
 0 <= late(R11,Cray_Dunmore) <= 720
 0 <= late(R11,Dunmore) <= 720
 0 <= late(R11,Dunmore.end) <= 720
 0 <= late(IC4,Dunmore) <= 60
 late(IC4,Cray_Dunmore) = 0
 0 <= _early(IC4,Cray) <= 30
 0 <= late(IC4,Birch_Cray) <= 166
 0 <= late(IC4,Birch) <= 141
 0 <= late(IC4,Ashby_Birch) <= 150
 0 <= late(IC4,Ashby) <= 150
 0 <= late(IC4,Ashby.end) <= 192
 0 <= slow(G90,Dunmore.end) <= 1660
 0 <= cost(R11) <= 12968
 0 <= cost(IC4) <= 7630
Binaries
 take(G90,runs)
 take(G90,cancelled)
 take(R11,Cray.1)
 take(R11,Cray.2)
 take(R11,Cray.3)
 take(IC4,Cray.1)
 take(IC4,Cray.2)
 take(IC4,Cray.3)
 take(IC4,Birch.1)
 take(IC4,Birch.2)
 take(IC4,Ashby.1)
 take(IC4,Ashby.2)
 take(G90,Ashby.1)
 take(G90,Ashby.2)
 take(G90,Birch.1)
 take(G90,Birch.2)
 take(G90,Cray.1)
 take(G90,Cray.2)
 take(G90,Cray.3)
 take(G90,Cray_Dunmore.1)
 take(G90,Cray_Dunmore.2)
 take(G90,Birch_Cray.zone.1)
 take(G90,Birch_Cray.zone.2)
 arrives_first(R11,R12,Birch.arrival)
 ahead(G90,R12,Ashby)
 behind(G90,R12,Ashby)
 ahead(G90,IC4,Birch)
 behind(G90,IC4,Birch)
 arrives_first(G90,IC4,Birch.arrival)
 behind(G90,IC4,Birch.arrival)
 ahead(G90,IC4,Birch_Cray.1)
 behind(G90,IC4,Birch_Cray.1)
 ahead(IC4,G90,Cray)
 starts_after(Tamping,Cray_Dunmore,29512)
 starts_after(Tamping,Cray_Dunmore,29625)
 starts_after(Tamping,Cray_Dunmore,29737)
 starts_after(Tamping,Cray_Dunmore,29850)
 starts_after(Tamping,Cray_Dunmore,29963)
 starts_after(Tamping,Cray_Dunmore,30075)
 starts_after(Tamping,Cray_Dunmore,30188)
 changed_train(R11)
 changed_train(R12)
 changed_train(IC4)
 changed_train(G90)
 changed_train(Tamping)
End
