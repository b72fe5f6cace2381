load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

runtime_library(
    name = "caller",
    srcs = ["caller.cc"],
    hdrs = ["caller.h"],
    deps = [
        ":kernel",
        "//third_party:absl",
    ],
)

cc_library(
    name = "descriptors",
    hdrs = ["descriptors.h"],
    deps = [":partner"],
)

cc_library(
    name = "error",
    hdrs = ["error.h"],
)

runtime_library(
    name = "kernel",
    srcs = [
        "kernel.cc",
        "kernel_jobs.cc",
    ],
    hdrs = ["kernel.h"],
    deps = [
        ":thread_rules",
        "//osmodel/jobs:chains",
        "//osmodel/jobs:queues",
        "//osmodel/jobs:untimed",
    ],
)

runtime_library(
    name = "lifecycle",
    srcs = ["lifecycle.cc"],
    hdrs = ["lifecycle.h"],
    deps = [
        ":caller",
        ":thread",
        "//osmodel/sched:wait_key",
        "//osmodel/sync:futex",
    ],
)

cc_test(
    name = "lifecycle_test",
    size = "small",
    srcs = ["lifecycle_test.cc"],
    deps = [
        ":lifecycle",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "partner",
    hdrs = ["partner.h"],
)

runtime_library(
    name = "process",
    srcs = ["process.cc"],
    hdrs = ["process.h"],
    deps = [
        ":descriptors",
        ":shared_mappings",
        "//osmodel/timers:signal_timers",
    ],
)

cc_library(
    name = "process_host",
    hdrs = ["process_host.h"],
    deps = [
        "//hal/core",
        "//osmodel/sched:wait_key",
        "//osmodel/signals:signal",
    ],
)

cc_test(
    name = "process_test",
    size = "small",
    srcs = ["process_test.cc"],
    deps = [
        ":process",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "scheduling",
    srcs = ["scheduling.cc"],
    hdrs = ["scheduling.h"],
    deps = [
        ":caller",
        ":error",
        ":kernel",
        ":thread",
        "//base:time",
        "//hal/core:core_set",
    ],
)

cc_test(
    name = "scheduling_test",
    size = "small",
    srcs = ["scheduling_test.cc"],
    deps = [
        ":scheduling",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "shared_mappings",
    srcs = ["shared_mappings.cc"],
    hdrs = ["shared_mappings.h"],
    deps = [
        ":partner",
        "//base:pages",
        "//osmodel/sched:wait_key",
    ],
)

cc_test(
    name = "shared_mappings_test",
    size = "small",
    srcs = ["shared_mappings_test.cc"],
    deps = [
        ":shared_mappings",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "thread",
    hdrs = ["thread.h"],
    deps = [
        "//osmodel/jobs:pacing",
        "//osmodel/sched:task",
        "//osmodel/signals:signal_queue",
    ],
)

runtime_library(
    name = "thread_rules",
    srcs = ["thread_rules.cc"],
    hdrs = ["thread_rules.h"],
    deps = [
        ":process",
        ":process_host",
        ":thread",
        "//target:os_settings",
    ],
)

cc_test(
    name = "thread_rules_test",
    size = "small",
    srcs = ["thread_rules_test.cc"],
    deps = [
        ":lifecycle",
        ":thread_rules",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)
