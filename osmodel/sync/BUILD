load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

runtime_library(
    name = "barrier",
    srcs = ["barrier.cc"],
    hdrs = ["barrier.h"],
    deps = [
        "//osmodel/jobs:events",
        "//osmodel/process:caller",
        "//osmodel/sched:wait_key",
        "//osmodel/signals:delivery",
    ],
)

cc_test(
    name = "barrier_test",
    size = "small",
    srcs = ["barrier_test.cc"],
    deps = [
        ":barrier",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "condition",
    srcs = ["condition.cc"],
    hdrs = ["condition.h"],
    deps = [
        ":wait_limit",
        "//osmodel/jobs:events",
        "//osmodel/process:caller",
        "//osmodel/process:error",
        "//osmodel/sched:wait_key",
        "//osmodel/signals:delivery",
        "//third_party:absl",
    ],
)

cc_test(
    name = "condition_test",
    size = "small",
    srcs = ["condition_test.cc"],
    deps = [
        ":condition",
        ":mutex",
        "//osmodel/process:lifecycle",
        "//osmodel/signals:signal_calls",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "futex",
    srcs = ["futex.cc"],
    hdrs = ["futex.h"],
    deps = [
        "//osmodel/jobs:events",
        "//osmodel/process:caller",
        "//osmodel/process:error",
        "//osmodel/process:kernel",
        "//osmodel/process:thread",
        "//osmodel/sched:task",
        "//osmodel/sched:wait_key",
        "//osmodel/signals:delivery",
    ],
)

cc_test(
    name = "futex_test",
    size = "small",
    srcs = ["futex_test.cc"],
    deps = [
        ":futex",
        "//osmodel/process:lifecycle",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "init_guard",
    srcs = ["init_guard.cc"],
    hdrs = ["init_guard.h"],
    deps = [
        "//osmodel/process:caller",
        "//osmodel/sched:wait_key",
        "//osmodel/signals:delivery",
    ],
)

cc_test(
    name = "init_guard_test",
    size = "small",
    srcs = ["init_guard_test.cc"],
    deps = [
        ":init_guard",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "message_receivers",
    hdrs = ["message_receivers.h"],
    deps = [
        "//osmodel/process:caller",
        "//osmodel/process:thread",
        "//osmodel/sched:task",
        "//osmodel/sched:wait_queue",
    ],
)

cc_test(
    name = "message_receivers_test",
    size = "small",
    srcs = ["message_receivers_test.cc"],
    deps = [
        ":message_receivers",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "mutex",
    srcs = ["mutex.cc"],
    hdrs = ["mutex.h"],
    deps = [
        ":wait_limit",
        "//osmodel/jobs:events",
        "//osmodel/process:caller",
        "//osmodel/process:error",
        "//osmodel/sched:wait_key",
        "//osmodel/signals:delivery",
    ],
)

cc_test(
    name = "mutex_test",
    size = "small",
    srcs = ["mutex_test.cc"],
    deps = [
        ":mutex",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "read_write_lock",
    srcs = ["read_write_lock.cc"],
    hdrs = ["read_write_lock.h"],
    deps = [
        ":wait_limit",
        "//osmodel/jobs:events",
        "//osmodel/process:caller",
        "//osmodel/process:error",
        "//osmodel/sched:wait_key",
        "//osmodel/signals:delivery",
    ],
)

cc_test(
    name = "read_write_lock_test",
    size = "small",
    srcs = ["read_write_lock_test.cc"],
    deps = [
        ":read_write_lock",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "semaphore",
    srcs = ["semaphore.cc"],
    hdrs = ["semaphore.h"],
    deps = [
        ":wait_limit",
        "//osmodel/jobs:events",
        "//osmodel/process:caller",
        "//osmodel/process:error",
        "//osmodel/sched:wait_key",
        "//osmodel/signals:delivery",
    ],
)

cc_test(
    name = "semaphore_test",
    size = "small",
    srcs = ["semaphore_test.cc"],
    deps = [
        ":semaphore",
        "//osmodel/signals:signal_calls",
        "//osmodel/testing:script",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "wait_limit",
    hdrs = ["wait_limit.h"],
    deps = [
        "//osmodel/process:kernel",
        "//osmodel/sched:task",
        "//osmodel/timers:clock_time",
    ],
)
