package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "osmodel",
    srcs = glob(
        ["*/*.cc"],
        exclude = ["*/*_test.cc"],
    ),
    hdrs = glob(["*/*.h"]),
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
    srcs = ["sched/interrupt_chain_test.cc"],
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
        "sched/policies_test.cc",
        "sched/schedules_test.cc",
        "sched/time_management_test.cc",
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
        "timers/interval_timer_test.cc",
        "jobs/jobs_test.cc",
        "sched/locks_test.cc",
        "signals/signals_test.cc",
    ],
    deps = [
        ":osmodel",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)
