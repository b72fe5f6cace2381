load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

cc_library(
    name = "handler",
    hdrs = ["handler.h"],
    textual_hdrs = ["//shim:replaced_calls.def"],
    deps = [
        ":guest_thread",
        "//osmodel/sched:wait_key",
    ],
)

runtime_library(
    name = "dispatch",
    srcs = ["dispatch.cc"],
    hdrs = ["dispatch.h"],
    deps = [
        ":descriptors",  # keep
        ":disk_calls",
        ":exec",  # keep
        ":futex",  # keep
        ":guest_abi",
        ":guest_thread",
        ":handler",
        ":limits",  # keep
        ":memory",  # keep
        ":message_queues",  # keep
        ":open",  # keep
        ":poll",  # keep
        ":processes",  # keep
        ":results",
        ":scheduling",  # keep
        ":signal_file",  # keep
        ":signals",  # keep
        ":sockets",  # keep
        ":threads",  # keep
        ":time",  # keep
        ":timer_file",  # keep
        ":timers",  # keep
        ":transfer",  # keep
        "//osmodel/signals:delivery",
        "//shim/linux/devices:device_calls",
    ],
)

runtime_library(
    name = "blocking",
    srcs = ["blocking.cc"],
    hdrs = ["blocking.h"],
    deps = [
        ":file_events",
        ":guest_thread",
        ":results",
        "//base/host:call",
        "//osmodel/process:caller",
        "//osmodel/sched:task",
        "//osmodel/timers:clock_time",
        "//shim/simulation:host_waits",
        "//third_party:absl",
    ],
)

cc_library(
    name = "buffers",
    hdrs = ["buffers.h"],
    deps = [
        ":guest_abi",
        ":layouts",
        "//shim/simulation:guest_memory",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "clocks",
    srcs = ["clocks.cc"],
    hdrs = ["clocks.h"],
    deps = [
        ":results",
        "//base/host:call",
        "//osmodel/process:caller",
        "//osmodel/timers:clock",
        "//osmodel/timers:clock_time",
        "//osmodel/timers:sleep",
    ],
)

runtime_library(
    name = "descriptors",
    srcs = ["descriptors.cc"],
    deps = [
        ":blocking",
        ":handler",
        "//base/host:call",
    ],
)

runtime_library(
    name = "exec",
    srcs = ["exec.cc"],
    hdrs = ["exec.h"],
    deps = [
        ":handler",
        "//base/host:call",
        "//base/host:environment",
        "//base/host:process",
        "//osmodel/process",
        "//shim/simulation",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "files",
    srcs = ["files.cc"],
    hdrs = ["files.h"],
    deps = [
        "//base/host:call",
        "//osmodel/jobs:job_boundaries",
        "//osmodel/process:descriptors",
        "//osmodel/process:partner",
        "//shim/simulation:simulated_thread",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "futex",
    srcs = ["futex.cc"],
    deps = [
        ":blocking",
        ":clocks",
        ":handler",
        ":results",
        "//base/host:call",
    ],
)

cc_library(
    name = "guest",
    hdrs = ["guest.h"],
    deps = [
        ":files",
        ":guest_abi",
        "//osmodel/sync:message_receivers",
        "//shim/linux/devices:mappings",
        "//shim/simulation",
    ],
)

cc_library(
    name = "guest_abi",
    hdrs = ["guest_abi.h"],
    deps = [
        ":layouts",
        "//osmodel/signals:signal",
        "//shim/simulation:guest_memory",
    ],
)

cc_library(
    name = "guest_thread",
    hdrs = ["guest_thread.h"],
    deps = [
        ":guest",
        "//osmodel/sync:futex",
    ],
)

cc_library(
    name = "layouts",
    hdrs = ["layouts.h"],
    deps = [
        "//osmodel/process",
        "//osmodel/sched:wait_key",
        "//osmodel/signals:signal",
        "//osmodel/timers:clock_time",
        "//osmodel/timers:clock_timer",
        "//shim/simulation:guest_memory",
    ],
)

runtime_library(
    name = "limits",
    srcs = ["limits.cc"],
    deps = [":handler"],
)

runtime_library(
    name = "memory",
    srcs = ["memory.cc"],
    deps = [
        ":handler",
        "//base:pages",
        "//base/host:call",
    ],
)

runtime_library(
    name = "message_queues",
    srcs = ["message_queues.cc"],
    deps = [
        ":blocking",
        ":file_events",
        ":handler",
        ":results",
        "//base/host:call",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "open",
    srcs = ["open.cc"],
    deps = [
        ":blocking",
        ":handler",
        ":system_files",
        "//base/host:call",
    ],
)

runtime_library(
    name = "poll",
    srcs = ["poll.cc"],
    deps = [
        ":blocking",
        ":file_events",
        ":handler",
        ":results",
        "//base/host:call",
        "//osmodel/jobs:job_boundaries",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "processes",
    srcs = ["processes.cc"],
    hdrs = ["processes.h"],
    deps = [
        ":blocking",
        ":guest_thread",
        ":handler",
        "//base/host:call",
        "//base/host:process",
        "//osmodel/sched:wait_key",
        "//third_party:absl",
    ],
)

cc_library(
    name = "results",
    hdrs = ["results.h"],
    deps = ["//osmodel/process:error"],
)

runtime_library(
    name = "scheduling",
    srcs = ["scheduling.cc"],
    deps = [
        ":handler",
        ":results",
        "//base/host:call",
        "//osmodel/process:scheduling",
    ],
)

runtime_library(
    name = "signal_file",
    srcs = ["signal_file.cc"],
    deps = [
        ":handler",
        "//osmodel/jobs:signal_jobs",
        "//osmodel/signals:signal_calls",
    ],
)

runtime_library(
    name = "signals",
    srcs = ["signals.cc"],
    deps = [
        ":blocking",
        ":handler",
        ":results",
        "//base/host:call",
        "//osmodel/signals:signal_calls",
    ],
)

runtime_library(
    name = "sockets",
    srcs = ["sockets.cc"],
    hdrs = ["sockets.h"],
    deps = [
        ":blocking",
        ":buffers",
        ":guest_thread",
        ":handler",
        ":layouts",
        ":results",
        ":socket_events",
        "//base/host:call",
    ],
)

runtime_library(
    name = "system_files",
    srcs = ["system_files.cc"],
    hdrs = ["system_files.h"],
    deps = [
        "//base/host:call",
        "//shim/simulation:simulated_thread",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "threads",
    srcs = ["threads.cc"],
    deps = [
        ":handler",
        ":processes",
        "//osmodel/process:lifecycle",
    ],
)

runtime_library(
    name = "time",
    srcs = ["time.cc"],
    deps = [
        ":clocks",
        ":handler",
        ":results",
        "//osmodel/timers:sleep",
    ],
)

runtime_library(
    name = "timer_file",
    srcs = ["timer_file.cc"],
    deps = [
        ":clocks",
        ":handler",
        ":timers",
        "//osmodel/timers:readable_timer",
    ],
)

runtime_library(
    name = "timers",
    srcs = ["timers.cc"],
    hdrs = ["timers.h"],
    deps = [
        ":clocks",
        ":guest_thread",
        ":handler",
        ":results",
        "//osmodel/jobs:job_boundaries",
        "//osmodel/process:error",
        "//osmodel/timers:clock_timer",
        "//shim/simulation:guest_memory",
    ],
)

runtime_library(
    name = "transfer",
    srcs = ["transfer.cc"],
    deps = [
        ":blocking",
        ":file_events",
        ":handler",
        ":sockets",
        "//base/host:call",
    ],
)

runtime_library(
    name = "x86_64_abi",
    srcs = ["x86_64_abi.cc"],
    hdrs = ["x86_64_abi.h"],
    deps = [
        ":guest_abi",
        "//base/host:call",
        "//osmodel/process:caller",
        "//osmodel/signals:signal",
        "//shim/simulation:guest_memory",
    ],
)

cc_test(
    name = "buffers_test",
    size = "small",
    srcs = ["buffers_test.cc"],
    deps = [
        ":buffers",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "dispatch_test",
    size = "small",
    srcs = ["dispatch_test.cc"],
    deps = [
        ":dispatch",
        "//base/host:call",
        "//shim/simulation:test_executor",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "layouts_test",
    size = "small",
    srcs = ["layouts_test.cc"],
    deps = [
        ":layouts",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "x86_64_abi_test",
    size = "small",
    srcs = ["x86_64_abi_test.cc"],
    deps = [
        ":x86_64_abi",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "disk_calls",
    srcs = ["disk_calls.cc"],
    hdrs = ["disk_calls.h"],
    deps = [
        ":guest_thread",
        "//base/host:call",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "file_events",
    srcs = ["file_events.cc"],
    hdrs = ["file_events.h"],
    deps = [
        ":guest_thread",
        "//base/host:call",
        "//osmodel/jobs:events",
    ],
)

runtime_library(
    name = "socket_events",
    srcs = ["socket_events.cc"],
    hdrs = ["socket_events.h"],
    deps = [
        ":file_events",
        ":guest_thread",
        "//base/host:call",
    ],
)
