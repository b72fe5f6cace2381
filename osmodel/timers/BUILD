load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

runtime_library(
    name = "clock",
    srcs = ["clock.cc"],
    hdrs = ["clock.h"],
    deps = [
        ":clock_time",
        ":interval_timer",
        "//base:time",
        "//osmodel/process:error",
        "//osmodel/sched:dispatcher",
        "//osmodel/sched:task",
    ],
)

cc_library(
    name = "clock_time",
    hdrs = ["clock_time.h"],
    deps = ["//base:time"],
)

runtime_library(
    name = "clock_timer",
    srcs = ["clock_timer.cc"],
    hdrs = ["clock_timer.h"],
    deps = [
        ":clock",
        ":clock_time",
        ":interval_timer",
        "//base:time",
        "//hal/core",
        "//osmodel/jobs:aim",
        "//osmodel/process:error",
    ],
)

runtime_library(
    name = "interval_timer",
    srcs = ["interval_timer.cc"],
    hdrs = ["interval_timer.h"],
    deps = [
        "//base:time",
        "//hal/core",
        "//hal/engine:event_queue",
        "//osmodel/sched:dispatcher",
        "//osmodel/sched:observer",
        "//osmodel/sched:task",
    ],
)

cc_test(
    name = "interval_timer_test",
    size = "small",
    srcs = ["interval_timer_test.cc"],
    deps = [
        ":interval_timer",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "readable_timer",
    srcs = ["readable_timer.cc"],
    hdrs = ["readable_timer.h"],
    deps = [
        ":clock_timer",
        "//hal/core",
        "//osmodel/jobs:job_boundaries",
        "//osmodel/process:caller",
        "//osmodel/process:error",
    ],
)

cc_test(
    name = "readable_timer_test",
    size = "small",
    srcs = ["readable_timer_test.cc"],
    deps = [
        ":readable_timer",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "signal_timers",
    srcs = ["signal_timers.cc"],
    hdrs = ["signal_timers.h"],
    deps = [
        ":clock_timer",
        "//osmodel/signals",
    ],
)

cc_test(
    name = "signal_timers_test",
    size = "small",
    srcs = ["signal_timers_test.cc"],
    deps = [
        ":signal_timers",
        "//osmodel/signals:signal_calls",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "sleep",
    srcs = ["sleep.cc"],
    hdrs = ["sleep.h"],
    deps = [
        ":clock",
        ":clock_time",
        "//osmodel/jobs:job_boundaries",
        "//osmodel/process:caller",
        "//osmodel/process:error",
    ],
)

cc_test(
    name = "sleep_test",
    size = "small",
    srcs = ["sleep_test.cc"],
    deps = [
        ":sleep",
        "//osmodel/signals:signal_calls",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)
