load(":defs.bzl", "REBUILT", "SIMULATED", "posix_test")

filegroup(
    name = "headers",
    srcs = glob(["*.h"]),
    visibility = ["//tests:__subpackages__"],
)

posix_test(src = "barrier_rounds.c")

posix_test(src = "barrier_wake_order.c")

posix_test(src = "c11_mutex_cond.c")

posix_test(src = "c11_threads.c")

posix_test(src = "call_bad_pointers.c")

posix_test(src = "cancel_async.c")

posix_test(src = "cancel_cleanup_order.c")

posix_test(src = "cancel_cond_wait.c")

posix_test(src = "cancel_deferred.c")

posix_test(src = "cancel_in_stdio.c")

posix_test(src = "cancel_once.c")

posix_test(src = "cancel_points.c")

posix_test(src = "clock_all_agree.c")

posix_test(src = "clock_cpu_time.c")

posix_test(src = "clock_far_deadline.c")

posix_test(src = "clock_sleeps.c")

posix_test(src = "cond_broadcast.c")

posix_test(src = "cond_destroy_in_shared_memory.c")

posix_test(src = "cond_queue.c")

posix_test(src = "cond_signal_order.c")

posix_test(src = "cond_timed.c")

posix_test(src = "context_switch_by_hand.c")

posix_test(src = "cxx_atomic_waits.cc")

posix_test(src = "cxx_cancel_unwinds.cc")

posix_test(src = "cxx_exceptions.cc")

posix_test(src = "cxx_futures.cc")

posix_test(src = "cxx_guarded_static.cc")

posix_test(src = "cxx_threads.cc")

posix_test(src = "fd_duplicated.c")

posix_test(src = "fd_event.c")

posix_test(src = "fd_signal.c")

posix_test(src = "fd_timer.c")

posix_test(src = "futex_inherit.c")

posix_test(src = "futex_inline.c")

posix_test(src = "futex_requeue.c")

posix_test(src = "futex_wait.c")

posix_test(src = "io_epoll.c")

posix_test(src = "io_large_write.c")

posix_test(src = "io_pipe_read.c")

posix_test(src = "io_poll.c")

posix_test(src = "io_select.c")

posix_test(src = "io_socket_timeout.c")

posix_test(src = "io_tcp.c")

posix_test(src = "io_terminal.c")

posix_test(src = "io_wakes_urgent_reader.c")

posix_test(src = "mq_blocking.c")

posix_test(src = "mq_notify.c")

posix_test(src = "mq_order.c")

posix_test(src = "mq_wake_order.c")

posix_test(src = "mutex_ceiling.c")

posix_test(src = "mutex_errorcheck.c")

posix_test(src = "mutex_excludes.c")

posix_test(src = "mutex_inherit.c")

posix_test(src = "mutex_inherit_chain.c")

posix_test(src = "mutex_inherit_timeout.c")

posix_test(src = "mutex_normal.c")

posix_test(src = "mutex_recursive.c")

posix_test(src = "mutex_relock.c")

posix_test(src = "mutex_robust.c")

posix_test(src = "mutex_static_initialisers.c")

posix_test(src = "mutex_timed.c")

posix_test(src = "mutex_wake_order.c")

posix_test(
    src = "openmp_loop.c",
    flags = ["-fopenmp"],
)

posix_test(
    src = "openmp_tasks.c",
    flags = ["-fopenmp"],
)

posix_test(src = "process_atfork.c")

posix_test(src = "process_child_signal.c")

posix_test(src = "process_exec.c")

posix_test(src = "process_fork.c")

posix_test(src = "process_fork_state.c")

posix_test(src = "process_popen.c")

posix_test(src = "process_shared_condition.c")

posix_test(src = "process_spawn.c")

posix_test(src = "process_system.c")

posix_test(src = "rwlock_modes.c")

posix_test(src = "rwlock_preference.c")

posix_test(src = "sched_affinity.c")

posix_test(src = "sched_change_priority.c")

posix_test(src = "sched_fifo.c")

posix_test(src = "sched_inherit.c")

posix_test(src = "sched_nice.c")

posix_test(src = "sched_parameters.c")

posix_test(src = "sched_round_robin.c")

posix_test(src = "sem_count.c")

posix_test(src = "sem_named.c")

posix_test(src = "sem_timed.c")

posix_test(src = "sem_wake_order.c")

posix_test(src = "shared_objects_in_one_process.c")

posix_test(src = "signal_action.c")

posix_test(src = "signal_alternate_stack.c")

posix_test(src = "signal_broken_pipe.c")

posix_test(src = "signal_default_action.c")

posix_test(src = "signal_delivery_order.c")

posix_test(src = "signal_every_number.c")

posix_test(src = "signal_fault_repaired.c")

posix_test(src = "signal_frame.c")

posix_test(src = "signal_from_child.c")

posix_test(src = "signal_handler_blocks.c")

posix_test(src = "signal_handler_mask.c")

posix_test(src = "signal_ignored_in_sleep.c")

posix_test(src = "signal_interrupts.c")

posix_test(src = "signal_longjmp.c")

posix_test(src = "signal_never_restarted.c")

posix_test(src = "signal_nodefer_resethand.c")

posix_test(src = "signal_pending.c")

posix_test(src = "signal_realtime_queue.c")

posix_test(src = "signal_restarts.c")

posix_test(src = "signal_stack_overflow_caught.c")

posix_test(src = "signal_suspend.c")

posix_test(src = "signal_thread_mask.c")

posix_test(src = "signal_to_process.c")

posix_test(src = "signal_to_thread.c")

posix_test(src = "signal_wait.c")

posix_test(src = "spin_atomic.c")

posix_test(src = "spin_forever_preempted.c")

posix_test(src = "spin_on_clock.c")

posix_test(src = "spin_until_signal.c")

posix_test(src = "spin_volatile.c")

posix_test(src = "spinlock.c")

posix_test(src = "stdio_flockfile.c")

posix_test(src = "stdio_pipe.c")

posix_test(src = "stdio_shared_reader.c")

posix_test(
    src = "target_cores.c",
    modes = SIMULATED,
)

posix_test(
    src = "target_cpuinfo.c",
    modes = SIMULATED,
)

posix_test(
    src = "target_cycle_counter.c",
    modes = REBUILT,
)

posix_test(
    src = "target_needs_no_privilege.c",
    modes = SIMULATED,
)

posix_test(src = "thread_before_main.c")

posix_test(src = "thread_detach.c")

posix_test(src = "thread_exit_ends_all.c")

posix_test(src = "thread_id.c")

posix_test(src = "thread_join.c")

posix_test(src = "thread_keys.c")

posix_test(src = "thread_local_state.c")

posix_test(src = "thread_main_exits_first.c")

posix_test(src = "thread_many.c")

posix_test(src = "thread_name.c")

posix_test(src = "thread_once.c")

posix_test(src = "thread_preempted_in_libc.c")

posix_test(src = "thread_small_stack.c")

posix_test(src = "thread_stack.c")

posix_test(src = "thread_timed_join.c")

posix_test(src = "timer_absolute.c")

posix_test(src = "timer_alarm.c")

posix_test(src = "timer_cpu_time.c")

posix_test(src = "timer_overrun.c")

posix_test(src = "timer_signal.c")

posix_test(src = "timer_silent.c")

posix_test(src = "timer_thread.c")

posix_test(src = "timer_thread_id.c")

posix_test(
    src = "virtual_exact_release.c",
    modes = REBUILT,
)

posix_test(
    src = "virtual_exact_signal.c",
    modes = REBUILT,
)

posix_test(
    src = "virtual_long_waits.c",
    modes = SIMULATED,
)

posix_test(
    src = "virtual_parallel_cores.c",
    modes = REBUILT,
)

posix_test(
    src = "virtual_set_clock.c",
    modes = SIMULATED,
)
