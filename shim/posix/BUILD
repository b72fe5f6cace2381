load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

# Every replaced function.
cc_library(
    name = "posix",
    deps = [
        ":barrier",  # keep
        ":condition",  # keep
        ":device_read",  # keep
        ":marks",  # keep
        ":mutex",  # keep
        ":once",  # keep
        ":rwlock",  # keep
        ":semaphore",  # keep
        ":spin_lock",  # keep
        ":streams",  # keep
        ":syscall",  # keep
        ":thread",  # keep
        ":time",  # keep
    ],
)

runtime_library(
    name = "barrier",
    srcs = ["barrier.cc"],
    deps = [
        ":entry",
        "//osmodel/sync:barrier",
    ],
)

runtime_library(
    name = "condition",
    srcs = ["condition.cc"],
    deps = [
        ":entry",
        "//osmodel/sync:condition",
        "//osmodel/sync:mutex",
        "//shim/linux:results",
    ],
)

runtime_library(
    name = "device_read",
    srcs = ["device_read.cc"],
    deps = [
        ":entry",
        "//osmodel/signals:delivery",
        "//shim/linux:results",
        "//shim/linux/devices:device_calls",
    ],
)

cc_library(
    name = "entry",
    hdrs = ["entry.h"],
    deps = [
        ":libc_layout",
        "//base/host:probe",
        "//osmodel/sync:wait_limit",
        "//shim/native:call",
        "//shim/native/host",
    ],
)

runtime_library(
    name = "libc_layout",
    srcs = ["libc_layout.cc"],
    hdrs = ["libc_layout.h"],
    deps = [
        "//base:status",
        "//osmodel/sched:wait_key",
        "//osmodel/sync:barrier",
        "//osmodel/sync:mutex",
        "//osmodel/sync:read_write_lock",
        "//third_party:absl",
    ],
)

cc_test(
    name = "libc_layout_test",
    size = "small",
    srcs = ["libc_layout_test.cc"],
    deps = [
        ":libc_layout",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "marks",
    srcs = ["marks.cc"],
    deps = [
        ":entry",
        "//osmodel/jobs:job_boundaries",
        "//shim:marks",
    ],
)

runtime_library(
    name = "mutex",
    srcs = ["mutex.cc"],
    deps = [
        ":entry",
        "//base/host:call",
        "//osmodel/sync:mutex",
        "//shim/linux:results",
    ],
)

runtime_library(
    name = "once",
    srcs = ["once.cc"],
    deps = [
        ":entry",
        "//osmodel/sync:init_guard",
    ],
)

runtime_library(
    name = "rwlock",
    srcs = ["rwlock.cc"],
    deps = [
        ":entry",
        "//osmodel/sync:read_write_lock",
        "//shim/linux:results",
    ],
)

runtime_library(
    name = "semaphore",
    srcs = ["semaphore.cc"],
    deps = [
        ":entry",
        "//osmodel/jobs:events",
        "//osmodel/sync:semaphore",
        "//shim/linux:results",
    ],
)

runtime_library(
    name = "spin_lock",
    srcs = ["spin_lock.cc"],
    deps = [
        ":libc_layout",
        "//osmodel/jobs:events",
        "//shim/native:call",
    ],
)

runtime_library(
    name = "streams",
    srcs = ["streams.cc"],
    deps = [":entry"],
)

runtime_library(
    name = "syscall",
    srcs = ["syscall.cc"],
    deps = [
        ":entry",
        "//base/host:call",
        "//shim/native:traps",
    ],
)

runtime_library(
    name = "thread",
    srcs = ["thread.cc"],
    deps = [
        ":entry",
        "//base/host:call",
        "//osmodel/process:lifecycle",
    ],
)

runtime_library(
    name = "time",
    srcs = ["time.cc"],
    deps = [
        ":entry",
        "//base/host:call",
        "//base/host:probe",
        "//osmodel/timers:sleep",
        "//shim/linux:clocks",
    ],
)
