load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

runtime_library(
    name = "dispatcher",
    srcs = [
        "dispatcher.cc",
        "locks.cc",
        "time_management.cc",
    ],
    hdrs = ["dispatcher.h"],
    deps = [
        ":scheduler",
        ":wait_queue",
        "//hal/engine:time_gate",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "scheduler",
    srcs = [
        "core_time.cc",
        "deadline_server.cc",
        "fair_share.cc",
        "fixed_priority.cc",
        "global_edf.cc",
        "load_balancing.cc",
        "pfair.cc",
        "policy.cc",
        "scheduler.cc",
    ],
    hdrs = ["scheduler.h"],
    deps = [
        ":jitter",
        ":observer",
        ":policy",
        ":task",
    ],
)

runtime_library(
    name = "interrupt_chain",
    srcs = ["interrupt_chain.cc"],
    hdrs = ["interrupt_chain.h"],
    deps = [
        ":dispatcher",
        "//hal/interrupts:interrupt_lines",
        "//third_party:absl",
    ],
)

cc_test(
    name = "interrupt_chain_test",
    size = "small",
    srcs = ["interrupt_chain_test.cc"],
    deps = [
        ":interrupt_chain",
        "//hal/engine:test_bench",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "jitter",
    hdrs = ["jitter.h"],
    deps = [
        "//base:time",
        "//target:os_settings",
    ],
)

cc_test(
    name = "locks_test",
    size = "small",
    srcs = ["locks_test.cc"],
    deps = [
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "observer",
    hdrs = ["observer.h"],
    deps = [
        ":task",
        ":wait_key",
        "//base:time",
        "//hal/core",
        "//osmodel/jobs",
    ],
)

cc_test(
    name = "policies_test",
    size = "small",
    srcs = ["policies_test.cc"],
    deps = [
        "//osmodel/testing:simulation",
        "//osmodel/testing:task_set",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "policy",
    hdrs = ["policy.h"],
    deps = [
        "//base:time",
        "//target:os_settings",
        "//target:work_factor",
    ],
)

cc_test(
    name = "schedules_test",
    size = "small",
    srcs = ["schedules_test.cc"],
    deps = [
        "//osmodel/testing:simulation",
        "//osmodel/testing:task_set",
        "//osmodel/testing:tick_scheduler",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "task",
    hdrs = ["task.h"],
    deps = [
        "//hal/core:core_set",
        "//hal/engine:event_queue",
        "//osmodel/jobs",
    ],
)

cc_test(
    name = "time_management_test",
    size = "small",
    srcs = ["time_management_test.cc"],
    deps = [
        "//osmodel/testing:simulation",
        "//osmodel/testing:task_set",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "wait_key",
    hdrs = ["wait_key.h"],
)

runtime_library(
    name = "wait_queue",
    srcs = ["wait_queue.cc"],
    hdrs = ["wait_queue.h"],
    deps = [
        ":policy",
        ":task",
        ":wait_key",
        "//hal/engine:indexed_heap",
    ],
)
