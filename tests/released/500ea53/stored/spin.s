	.text
	.file	"spin.c"
                                        # Start of file scope inline assembly
	.section	.rtshim.target,"",@progbits
	.ascii	"rtshim 1 946 2648\nx\001\245\225MH\025Q\024\200\317\274qL\353\365\360\247T\322\362\005\026O\243\311\367,\"\n\032\311JD\372\221\204v2OG{\351\233'\357\315\263_\212\264]\033\245\026A\024nZ\270j\023\364\267(p\335\"\210V\025\255\"\332\265\016\261sf\316\035\257\367\215\024t\341\3169\347\273\347\236s\347\316\271wn\237\034<\025\3234\020M\203\027\260f\t\n\320R\275\246[\276jA=z\256\316\301\207\225\033\332\322\312\tXx\273\334\376\262\346\343\374\320\322\362\310\313\024,\026\217k5\223?\001.\220\335i@\375\022\216\223N|ru\365\002\206\231\307\276\200\375\3017\275\275k\345F\357\022\306[x\247\217|\032+\270\016\245\321\352aO\242\321\320\023u\315\255\211z\255\201\226\261\027{\025\rB\215\277\324\235\276\256>.\"\350s\2629\333M\216N\331\356Dr\306)\226r\0057\231>b\246\315\303\311T\317\2551'\233\316\224\323\235P\232\316\271\346(\034\360\362\323\324\315\362\351\314P\366\354\345kn\357\277\307\b\362\327\3612\264\353C\240\335\334\245\265\306\333!\205\254\2059\255\n\372\022\311\376\370\316\272'\261\307U1+\336\236\354O\300\327/\201\303y\024U\260\013\237\232\246\375Nl%A/\211]\023\313\364=kc\276\300G\223\261}\363\033\243\255z\326\320g\215\324\254\321\366\332\320\007\252\347\f\355M\365\226\201X\034#\b\317\by\027Y\025\374Z\215\030\002\035\302\034\341\360g_\253\344A\216J\276\314\376\301\367\n\303\300+\346\035k\310\327\2361?\246\360\247\314\007\025\376\210\271\277\257\312\230\316U\"\343;\276\241\256\006 \340\206\354\032\352:H\305\3174\360\337\210o\n\347\312\212\016\265\262\351\353A\234\215\370\346\r\374\343\025\234\200\016\211\n\036\304\257\344\264\217\r\322\367\025\373GgK\324\260\034L|\217F\r@^\225\305N\333\025\336\307\274\025y\263\024H\354X\f\371V\211\2137\".\347o`\037\301\351,Qk\n\004\020\337\306:\211\035\022\2478\007\330\246\023E\215\016\203\\\245m\001\006C\341\373\230\253\376\320q\025L\2747\312\023#v6[tf\300,:S\266\3519W=0G\013\371\274\343z0]\366J`fK\370\b|K^\221\035\003;\347\216\027 o\347\\0\335\202\347\230\247\317\f\357/y\366\350\344:\257\251\034^\202A|\347\322\310x\321\316;\3201&\256\001\023\203zv\026\314\322\265\274/\007\213^\351R.\177\bL\326\016\206ZO\250eB-\215\241\013c\266gS\240\264\211&O\353\346w\377\037q\017'\353\021\001\272\371\210}W\306p\373\3275\252\031b\242^\304\240\305\212\250W\301\345\232!FuC\247\334\302.\267\024\037\375~\2064\217\352\241\206\355\026\226\357QR\376\f\333B<dE\275)\304\372\205\244\372\241\230\352\036,\362|\221\207\3150\277\260i\231\"\226`$\027\331\220k\236\220\352kE0\362{N\017l]\201\b\237\352\374\2438\022\265\177\323\274\177\363<\223\366\217n;u\377\272\221QL\222r\373\312\306\t\031\242.\362\013I\377\364\250\371\273\331\241\363/\363\351?*b\311\256\003Q0\302\367\n3\371\256\2408\347x\276E\206\324\304\373\013TD%j\377\200\013G|\177\332?\272\373\304|\301\307\221E-u\236\3410\216\313M\365\265q0*\177KD~\372;\250\371\357#S\337\235\362\375\340D\026\017\222Iw\261:\377\017t\021\313\316"
	.text


                                        # End of file scope inline assembly
	.section	rtshim_text,"ax",@progbits
	.globl	main                            # -- Begin function main
	.p2align	4, 0x90
	.type	main,@function
main:                                   # @main
	.cfi_startproc
# %bb.0:
	pushq	%rax
	.cfi_def_cfa_offset 16
	movl	$0, 4(%rsp)
	movl	4(%rsp), %eax
	cmpl	$100000, %eax                   # imm = 0x186A0
	jge	.LBB0_1
# %bb.10:
	xorl	%eax, %eax
	#APP
	addq	.Lrtshim.prices+24(%rip), %rax
	#NO_APP
	movq	__rtshim_budget_spent@GOTPCREL(%rip), %rcx
	.p2align	4, 0x90
.LBB0_11:                               # =>This Inner Loop Header: Depth=1
	#APP
	addq	.Lrtshim.prices(%rip), %rax
	#NO_APP
	cmpq	%gs:0, %rax
	jge	.LBB0_12
.LBB0_13:                               #   in Loop: Header=BB0_11 Depth=1
	incl	4(%rsp)
	movl	4(%rsp), %edx
	cmpl	$100000, %edx                   # imm = 0x186A0
	jl	.LBB0_11
	jmp	.LBB0_2
.LBB0_12:                               #   in Loop: Header=BB0_11 Depth=1
	subq	%rax, %gs:0
	callq	*%rcx
	xorl	%eax, %eax
	jmp	.LBB0_13
.LBB0_1:
	xorl	%eax, %eax
	jmp	.LBB0_3
.LBB0_2:
	#APP
	addq	.Lrtshim.prices+32(%rip), %rax
	#NO_APP
.LBB0_3:
	leaq	.L.str(%rip), %rcx
	movq	%rcx, %gs:48
	leaq	.Lrtshim.call_sites(%rip), %rdi
	movq	puts@GOTPCREL(%rip), %rsi
	callq	*__rtshim_before_call@GOTPCREL(%rip)
	#APP
	addq	.Lrtshim.prices+8(%rip), %rax
	#NO_APP
	subq	%rax, %gs:0
	cmpb	$0, %gs:16
	jne	.LBB0_4
.LBB0_5:
	leaq	.L.str(%rip), %rdi
	callq	puts@PLT
	xorl	%eax, %eax
	#APP
	addq	.Lrtshim.prices+16(%rip), %rax
	#NO_APP
	cmpq	%gs:0, %rax
	jge	.LBB0_6
.LBB0_7:
	subq	%rax, %gs:0
	cmpb	$0, %gs:16
	jne	.LBB0_8
.LBB0_9:
	xorl	%eax, %eax
	popq	%rcx
	.cfi_def_cfa_offset 8
	retq
.LBB0_4:
	.cfi_def_cfa_offset 16
	movq	puts@GOTPCREL(%rip), %rdi
	callq	*__rtshim_reach@GOTPCREL(%rip)
	jmp	.LBB0_5
.LBB0_6:
	subq	%rax, %gs:0
	callq	*__rtshim_budget_spent@GOTPCREL(%rip)
	xorl	%eax, %eax
	jmp	.LBB0_7
.LBB0_8:
	movq	8(%rsp), %rdi
	callq	*__rtshim_reach@GOTPCREL(%rip)
	jmp	.LBB0_9
.Lfunc_end0:
	.size	main, .Lfunc_end0-main
	.cfi_endproc
                                        # -- End function
	.text
	.p2align	4, 0x90                         # -- Begin function rtshim.register
	.type	rtshim.register,@function
rtshim.register:                        # @rtshim.register
	.cfi_startproc
# %bb.0:
	pushq	%rax
	.cfi_def_cfa_offset 16
	leaq	.Lrtshim.module(%rip), %rdi
	callq	__rtshim_register@PLT
	popq	%rax
	.cfi_def_cfa_offset 8
	retq
.Lfunc_end1:
	.size	rtshim.register, .Lfunc_end1-rtshim.register
	.cfi_endproc
                                        # -- End function
	.type	.L.str,@object                  # @.str
	.section	.rodata.str1.1,"aMS",@progbits,1
.L.str:
	.asciz	"done"
	.size	.L.str, 5

	.type	.Lrtshim.text,@object           # @rtshim.text
.Lrtshim.text:
	.asciz	"main"
	.size	.Lrtshim.text, 5

	.type	.Lrtshim.text.1,@object         # @rtshim.text.1
.Lrtshim.text.1:
	.asciz	"puts"
	.size	.Lrtshim.text.1, 5

	.type	__rtshim_built_for,@object      # @__rtshim_built_for
	.section	.rodata.__rtshim_built_for,"aG",@progbits,__rtshim_built_for,comdat
	.weak	__rtshim_built_for
	.p2align	4, 0x0
__rtshim_built_for:
	.asciz	"format = 1\nname = \"ideal\"\n\n[cpu]\nisa = \"aarch64\"\nmodel = \"cortex-a53\"\ncores = 4\npackages = 1\nclock = \"1 GHz\"\ntiming = \"cpi1\"\nlibrary_cpi = 1\n\n[cache]\nsnoop_latency = \"20 cycles\"\ncommit = \"ordered\"\nrun_ahead = \"0 s\"\n\n[cache.l1i]\nsize = \"0 B\"\nways = 4\nline = \"64 B\"\nreplacement = \"lru\"\nshared = false\n\n[cache.l1d]\nsize = \"0 B\"\nways = 4\nline = \"64 B\"\nreplacement = \"lru\"\nshared = false\nwrite_policy = \"write-back\"\nwrite_allocate = true\nwrite_buffer = 0\nprefetch = 0\nprefetch_stride = 4\n\n[cache.l2]\nsize = \"0 B\"\nways = 8\nline = \"64 B\"\nreplacement = \"lru\"\nshared = true\nwrite_policy = \"write-back\"\nwrite_allocate = true\nlatency = \"12 cycles\"\n\n[cache.l3]\nsize = \"0 B\"\nways = 16\nline = \"64 B\"\nreplacement = \"lru\"\nshared = true\nwrite_policy = \"write-back\"\nwrite_allocate = true\nlatency = \"30 cycles\"\n\n[bus]\nlatency = \"0 s\"\nbandwidth = \"0\"\n\n[memory]\nlatency = \"100 ns\"\nbandwidth = \"0\"\n\n[energy]\nboard = \"0\"\ncore_idle = \"0\"\ncore_busy = \"0\"\ninstruction = \"0\"\nl1d_access = \"0\"\nl2_access = \"0\"\nl3_access = \"0\"\nmemory_access = \"0\"\n\n[library]\ndefault_instructions = 100\n\n[os]\nscheduler = \"fixed-priority\"\nqueues = \"global\"\nload_balancing = true\nround_robin_slice = \"100 ms\"\nfair_slice = \"3 ms\"\npfair_quantum = \"1 ms\"\ntick_period = \"0 s\"\ntimer_slack = \"0 s\"\nstarvation_limit = \"950 ms\"\nstarvation_turn = \"50 ms\"\n\n[os.costs]\ncontext_switch = \"0 s\"\nidle_exit = \"0 s\"\ntick_catch_up = \"0 s\"\nmigration = \"0 s\"\ntick = \"0 s\"\ntimer_interrupt = \"0 s\"\ntimer_signal = \"0 s\"\nfurther_timer = \"0 s\"\ndeadline_block = \"0 s\"\nwake_up = \"0 s\"\nsystem_call = \"0 s\"\nclock_read = \"0 s\"\nsleep_enter = \"0 s\"\nsleep_exit = \"0 s\"\nfutex_wait = \"0 s\"\nfutex_resume = \"0 s\"\nfutex_wake = \"0 s\"\ninheritance = \"0 s\"\nmutex_lock = \"0 s\"\nmutex_unlock = \"0 s\"\nrwlock_lock = \"0 s\"\nrwlock_unlock = \"0 s\"\nsem_wait = \"0 s\"\nsem_post = \"0 s\"\ncond_wait = \"0 s\"\ncond_signal = \"0 s\"\nbarrier_wait = \"0 s\"\nyield = \"0 s\"\nsignal_send = \"0 s\"\nsignal_preemption = \"0 s\"\nsignal_suspend = \"0 s\"\nsignal_delivery = \"0 s\"\nsignal_return = \"0 s\"\nsignal_wait = \"0 s\"\nthread_create = \"0 s\"\nthread_start = \"0 s\"\nthread_exit = \"0 s\"\n\n[gic]\nmodel = \"full\"\nlatency = \"0 s\"\nacknowledge = \"0 s\"\nend_of_interrupt = \"0 s\"\ncross_core = \"0 s\"\nnesting = false\npriority_mask = 0\n\n[probes]\nwarm_up = \"0 s\"\n\n[backplane]\nprocessors = 1\nprocessor = 0\nlatency = \"10 ns\"\ninterrupt_check = \"0 s\"\npatience = \"10 s\"\n\n[sim]\nhost_threads = 1\nunannotated = \"host-time\"\ncycles_per_host_ns = 8\ngranularity = \"0 s\"\nio_patience = \"1 s\"\nstart_date = 1767225600\nseed = 0\njitter = \"20 us\"\n"
	.size	__rtshim_built_for, 2480

	.type	.Lrtshim.text.2,@object         # @rtshim.text.2
	.section	.rodata.str1.1,"aMS",@progbits,1
.Lrtshim.text.2:
	.asciz	"format = 1\nname = \"ideal\"\n\n[cpu]\nisa = \"aarch64\"\nmodel = \"cortex-a53\"\ncores = 4\npackages = 1\nclock = \"1 GHz\"\ntiming = \"cpi1\"\nlibrary_cpi = 1\n\n[cache]\nsnoop_latency = \"20 cycles\"\ncommit = \"ordered\"\nrun_ahead = \"0 s\"\n\n[cache.l1i]\nsize = \"0 B\"\nways = 4\nline = \"64 B\"\nreplacement = \"lru\"\nshared = false\n\n[cache.l1d]\nsize = \"0 B\"\nways = 4\nline = \"64 B\"\nreplacement = \"lru\"\nshared = false\nwrite_policy = \"write-back\"\nwrite_allocate = true\nwrite_buffer = 0\nprefetch = 0\nprefetch_stride = 4\n\n[cache.l2]\nsize = \"0 B\"\nways = 8\nline = \"64 B\"\nreplacement = \"lru\"\nshared = true\nwrite_policy = \"write-back\"\nwrite_allocate = true\nlatency = \"12 cycles\"\n\n[cache.l3]\nsize = \"0 B\"\nways = 16\nline = \"64 B\"\nreplacement = \"lru\"\nshared = true\nwrite_policy = \"write-back\"\nwrite_allocate = true\nlatency = \"30 cycles\"\n\n[bus]\nlatency = \"0 s\"\nbandwidth = \"0\"\n\n[memory]\nlatency = \"100 ns\"\nbandwidth = \"0\"\n\n[energy]\nboard = \"0\"\ncore_idle = \"0\"\ncore_busy = \"0\"\ninstruction = \"0\"\nl1d_access = \"0\"\nl2_access = \"0\"\nl3_access = \"0\"\nmemory_access = \"0\"\n\n[library]\ndefault_instructions = 100\n\n[os]\nscheduler = \"fixed-priority\"\nqueues = \"global\"\nload_balancing = true\nround_robin_slice = \"100 ms\"\nfair_slice = \"3 ms\"\npfair_quantum = \"1 ms\"\ntick_period = \"0 s\"\ntimer_slack = \"0 s\"\nstarvation_limit = \"950 ms\"\nstarvation_turn = \"50 ms\"\n\n[os.costs]\ncontext_switch = \"0 s\"\nidle_exit = \"0 s\"\ntick_catch_up = \"0 s\"\nmigration = \"0 s\"\ntick = \"0 s\"\ntimer_interrupt = \"0 s\"\ntimer_signal = \"0 s\"\nfurther_timer = \"0 s\"\ndeadline_block = \"0 s\"\nwake_up = \"0 s\"\nsystem_call = \"0 s\"\nclock_read = \"0 s\"\nsleep_enter = \"0 s\"\nsleep_exit = \"0 s\"\nfutex_wait = \"0 s\"\nfutex_resume = \"0 s\"\nfutex_wake = \"0 s\"\ninheritance = \"0 s\"\nmutex_lock = \"0 s\"\nmutex_unlock = \"0 s\"\nrwlock_lock = \"0 s\"\nrwlock_unlock = \"0 s\"\nsem_wait = \"0 s\"\nsem_post = \"0 s\"\ncond_wait = \"0 s\"\ncond_signal = \"0 s\"\nbarrier_wait = \"0 s\"\nyield = \"0 s\"\nsignal_send = \"0 s\"\nsignal_preemption = \"0 s\"\nsignal_suspend = \"0 s\"\nsignal_delivery = \"0 s\"\nsignal_return = \"0 s\"\nsignal_wait = \"0 s\"\nthread_create = \"0 s\"\nthread_start = \"0 s\"\nthread_exit = \"0 s\"\n\n[gic]\nmodel = \"full\"\nlatency = \"0 s\"\nacknowledge = \"0 s\"\nend_of_interrupt = \"0 s\"\ncross_core = \"0 s\"\nnesting = false\npriority_mask = 0\n\n[probes]\nwarm_up = \"0 s\"\n\n[backplane]\nprocessors = 1\nprocessor = 0\nlatency = \"10 ns\"\ninterrupt_check = \"0 s\"\npatience = \"10 s\"\n\n[sim]\nhost_threads = 1\nunannotated = \"host-time\"\ncycles_per_host_ns = 8\ngranularity = \"0 s\"\nio_patience = \"1 s\"\nstart_date = 1767225600\nseed = 0\njitter = \"20 us\"\n"
	.size	.Lrtshim.text.2, 2480

	.hidden	__start_rtshim_text
	.hidden	__stop_rtshim_text
	.type	.Lrtshim.text.3,@object         # @rtshim.text.3
.Lrtshim.text.3:
	.asciz	"spin.c"
	.size	.Lrtshim.text.3, 7

	.type	.Lrtshim.text.4,@object         # @rtshim.text.4
.Lrtshim.text.4:
	.asciz	"main\n"
	.size	.Lrtshim.text.4, 6

	.type	.Lrtshim.strings,@object        # @rtshim.strings
	.section	.rodata,"a",@progbits
.Lrtshim.strings:
	.asciz	"main\000spin.c\000"
	.size	.Lrtshim.strings, 33

	.type	.Lrtshim.places,@object         # @rtshim.places
	.p2align	2, 0x0
.Lrtshim.places:
	.asciz	"\000\000\000\000\005\000\000\000\005\000\000\000\377\377\377\377\000\000\000\000\005\000\000\000\006\000\000\000\377\377\377\377\000\000\000\000\005\000\000\000\b\000\000\000\377\377\377\377\000\000\000\000\005\000\000\000\007\000\000\000\377\377\377\377"
	.size	.Lrtshim.places, 65

	.type	.Lrtshim.segments,@object       # @rtshim.segments
	.p2align	2, 0x0
.Lrtshim.segments:
	.asciz	"\377\377\377\377\001\000\000\000\000\000\020A\000\000\020A\000\000\000\000\377\377\377\377\001\000\000\000\000\000\300@\000\000\300@\000\000\000\000\000\000\000\000\003\000\000\000\000\000@@\000\000@@\000\000\000\000\377\377\377\377\002\000\000\000\000\000\200@\000\000\200@\000\000\000\000"
	.size	.Lrtshim.segments, 81

	.type	.Lrtshim.charges,@object        # @rtshim.charges
	.p2align	2, 0x0
.Lrtshim.charges:
	.asciz	"\001\000\000\000\377\377\377\377\002\000\000\000\377\377\377\377\003\000\000\000\377\377\377\377\000\000\000\000\001\000\000\000\001\000\000\000\000\000\000\000"
	.size	.Lrtshim.charges, 41

	.type	.Lrtshim.prices,@object         # @rtshim.prices
	.data
	.p2align	4, 0x0
.Lrtshim.prices:
	.quad	412316860512                    # 0x6000000060
	.quad	824633721024                    # 0xc0000000c0
	.quad	274877907008                    # 0x4000000040
	.quad	206158430256                    # 0x3000000030
	.quad	-206158430256                   # 0xffffffcfffffffd0
	.size	.Lrtshim.prices, 40

	.type	.Lrtshim.call_sites,@object     # @rtshim.call_sites
	.p2align	4, 0x0
.Lrtshim.call_sites:
	.quad	.Lrtshim.text.1
	.quad	0
	.long	3                               # 0x3
	.byte	1                               # 0x1
	.byte	1                               # 0x1
	.zero	2
	.size	.Lrtshim.call_sites, 24

	.type	.Lrtshim.functions,@object      # @rtshim.functions
	.p2align	4, 0x0
.Lrtshim.functions:
	.quad	.Lrtshim.text
	.long	0                               # 0x0
	.long	0                               # 0x0
	.byte	0                               # 0x0
	.byte	0                               # 0x0
	.zero	6
	.size	.Lrtshim.functions, 24

	.type	.Lrtshim.module,@object         # @rtshim.module
	.section	.data.rel.ro,"aw",@progbits
	.p2align	4, 0x0
.Lrtshim.module:
	.long	1                               # 0x1
	.zero	4
	.quad	.Lrtshim.text.2
	.quad	__start_rtshim_text
	.quad	__stop_rtshim_text
	.quad	.Lrtshim.text.3
	.quad	.Lrtshim.text.4
	.quad	2307991444862535034             # 0x2007a1fda7ac057a
	.quad	.Lrtshim.strings
	.quad	.Lrtshim.places
	.quad	.Lrtshim.segments
	.quad	.Lrtshim.charges
	.quad	.Lrtshim.prices
	.quad	.Lrtshim.call_sites
	.quad	.Lrtshim.functions
	.quad	0
	.long	4                               # 0x4
	.long	4                               # 0x4
	.long	5                               # 0x5
	.long	1                               # 0x1
	.long	1                               # 0x1
	.zero	4
	.size	.Lrtshim.module, 144

	.section	.init_array.1,"aw",@init_array
	.p2align	3, 0x0
	.quad	rtshim.register
	.weak	__start_rtshim_text
	.weak	__stop_rtshim_text
	.ident	"Debian clang version 19.1.7 (3~deb12u1)"
	.section	".note.GNU-stack","",@progbits
	.addrsig
	.addrsig_sym __rtshim_budget_spent
	.addrsig_sym __rtshim_before_call
	.addrsig_sym __rtshim_reach
	.addrsig_sym rtshim.register
	.addrsig_sym __rtshim_register
	.addrsig_sym __start_rtshim_text
	.addrsig_sym __stop_rtshim_text
	.addrsig_sym .Lrtshim.strings
	.addrsig_sym .Lrtshim.places
	.addrsig_sym .Lrtshim.segments
	.addrsig_sym .Lrtshim.charges
	.addrsig_sym .Lrtshim.prices
	.addrsig_sym .Lrtshim.call_sites
	.addrsig_sym .Lrtshim.functions
	.addrsig_sym .Lrtshim.module
