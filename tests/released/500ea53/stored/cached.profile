# callgrind format
version: 1
creator: rtshim
cmd: ./cached
positions: line
event: ns : Target time in nanoseconds
event: Ir : Target instructions
events: ns Ir
summary: 321571 390172

fl=include/rtshim/rtshim.h
fn=rtshim_consume_cycles
30 12 12

fl=include/rtshim/rtshim.h
fn=rtshim_consume_ns
25 14 18

fl=include/rtshim/rtshim.h
fn=rtshim_job_begin
37 7 9

fl=include/rtshim/rtshim.h
fn=rtshim_job_end
41 10 6

fl=include/rtshim/rtshim.h
fn=rtshim_region_begin
46 15 18

fl=include/rtshim/rtshim.h
fn=rtshim_region_end
50 9 6

fl=marks.c
fn=Marked
22 22 33
24 8 15
25 7 6
cfi=???
cfn=pthread_mutex_lock
calls=3 0
25 0 279
30 7 6
cfi=???
cfn=pthread_mutex_unlock
calls=3 0
30 0 0
32 6 6
cfi=???
cfn=printf
calls=3 0
32 2719 3263
33 15120 18243
35 12 9

fl=marks.c
fn=Now
17 27 30
cfi=???
cfn=clock_gettime
calls=7 0
17 0 70
18 21 24
19 7 8

fl=marks.c
fn=Periodic
41 4 5
42 24 26
43 4 3
cfi=???
cfn=clock_nanosleep
calls=3 0
43 0 21
44 303146 367504
46 4 4
cfi=???
cfn=pthread_mutex_lock
calls=1 0
46 0 93
47 2 2
cfi=???
cfn=pthread_mutex_unlock
calls=1 0
47 0 0
49 8 7

fl=marks.c
fn=main
53 6 9
54 4 5
cfi=???
cfn=strcmp
calls=1 0
54 11 14
55 7 5
cfi=???
cfn=strcmp
calls=1 0
55 27 32
56 7 5
cfi=???
cfn=strcmp
calls=1 0
56 11 14
58 3 3
cfi=???
cfn=puts
calls=1 0
58 170 204
60 5 6
cfi=???
cfn=pthread_create
calls=1 0
60 0 7
61 5 6
cfi=???
cfn=pthread_create
calls=1 0
61 0 7
62 3 3
cfi=???
cfn=pthread_join
calls=1 0
62 0 7
63 3 3
cfi=???
cfn=pthread_join
calls=1 0
63 0 7
64 3 3
cfi=???
cfn=getpagesize
calls=1 0
64 83 100
65 8 6

fl=???
fn=clock_gettime
0 0 70

fl=???
fn=clock_nanosleep
0 0 21

fl=???
fn=getpagesize
0 83 100

fl=???
fn=printf
0 2719 3263

fl=???
fn=pthread_create
0 0 14

fl=???
fn=pthread_join
0 0 14

fl=???
fn=pthread_mutex_lock
0 0 372

fl=???
fn=pthread_mutex_unlock
0 0 0

fl=???
fn=puts
0 170 204

fl=???
fn=strcmp
0 49 60
