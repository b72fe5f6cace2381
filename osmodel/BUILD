package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "osmodel",
    srcs = [
        "core_time.cc",
        "deadline_server.cc",
        "fair_share.cc",
        "fixed_priority.cc",
        "global_edf.cc",
        "interrupt_chain.cc",
        "interval_timer.cc",
        "jobs.cc",
        "kernel.cc",
        "load_balancing.cc",
        "locks.cc",
        "pfair.cc",
        "policy.cc",
        "scheduler.cc",
        "signal_queue.cc",
        "signals.cc",
        "time_management.cc",
        "wait_queue.cc",
    ],
    hdrs = [
        "interrupt_chain.h",
        "interval_timer.h",
        "jitter.h",
        "jobs.h",
        "kernel.h",
        "observer.h",
        "policy.h",
        "scheduler.h",
        "signal_queue.h",
        "signals.h",
        "task.h",
        "wait_queue.h",
    ],
    deps = [
        "//base:time",
        "//hal/core",
        "//hal/core:core_set",
        "//hal/engine:event_queue",
        "//hal/engine:histogram",
        "//hal/engine:indexed_heap",
        "//hal/engine:surroundings",
        "//hal/engine:time_gate",
        "//hal/interrupts:interrupt_lines",
        "//target",
        "//target:os_settings",
        "//third_party:absl",
    ],
)

cc_test(
    name = "interrupt_chain_test",
    size = "small",
    srcs = ["interrupt_chain_test.cc"],
    deps = [
        ":osmodel",
        "//hal/engine:test_bench",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "scheduling_test",
    size = "small",
    srcs = [
        "policies_test.cc",
        "schedules_test.cc",
        "time_management_test.cc",
    ],
    deps = [
        "//osmodel/testing:simulation",
        "//osmodel/testing:task_set",
        "//osmodel/testing:tick_scheduler",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "rules_test",
    size = "small",
    srcs = [
        "interval_timer_test.cc",
        "jobs_test.cc",
        "locks_test.cc",
        "signals_test.cc",
    ],
    deps = [
        ":osmodel",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)
