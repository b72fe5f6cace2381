load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

runtime_library(
    name = "delivery",
    srcs = ["delivery.cc"],
    hdrs = ["delivery.h"],
    deps = [
        ":signal",
        "//osmodel/jobs:job_boundaries",
        "//osmodel/jobs:signal_jobs",
        "//osmodel/process:caller",
    ],
)

cc_test(
    name = "delivery_test",
    size = "small",
    srcs = ["delivery_test.cc"],
    deps = [
        ":delivery",
        ":signal_calls",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "interrupt_end",
    srcs = ["interrupt_end.cc"],
    hdrs = ["interrupt_end.h"],
    deps = [
        "//hal/interrupts:interrupt_lines",
        "//osmodel/jobs:job_boundaries",
        "//osmodel/process:caller",
        "//third_party:absl",
    ],
)

cc_library(
    name = "signal",
    hdrs = ["signal.h"],
    deps = [
        "//base:time",
        "//hal/core",
        "//osmodel/jobs:aim",
        "//osmodel/sched:wait_key",
    ],
)

runtime_library(
    name = "signal_calls",
    srcs = ["signal_calls.cc"],
    hdrs = ["signal_calls.h"],
    deps = [
        "//osmodel/jobs:job_boundaries",
        "//osmodel/jobs:signal_jobs",
        "//osmodel/process:caller",
    ],
)

cc_test(
    name = "signal_calls_test",
    size = "small",
    srcs = ["signal_calls_test.cc"],
    deps = [
        ":delivery",
        ":signal_calls",
        "//osmodel/testing:script",
        "//osmodel/timers:sleep",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "signal_queue",
    srcs = ["signal_queue.cc"],
    hdrs = ["signal_queue.h"],
    deps = [
        ":signal",
        "//hal/core",
    ],
)

runtime_library(
    name = "signals",
    srcs = ["signals.cc"],
    hdrs = ["signals.h"],
    deps = [
        ":signal",
        ":signal_queue",
        "//hal/core",
        "//osmodel/process:process_host",
        "//osmodel/process:thread",
        "//osmodel/sched:dispatcher",
    ],
)

cc_test(
    name = "signals_test",
    size = "small",
    srcs = ["signals_test.cc"],
    deps = [
        ":signals",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)
