load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "device_access",
    srcs = ["device_access.cc"],
    hdrs = ["device_access.h"],
    deps = [
        ":simulated_thread",
        "//base:time",
        "//hal/devices:board",
        "//hal/devices:device",
        "//hal/devices:wiring",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "diagnosis",
    srcs = ["diagnosis.cc"],
    hdrs = ["diagnosis.h"],
    deps = [
        ":simulation",
        "//base:units",
        "//osmodel/sched:observer",
        "//osmodel/sched:task",
        "//osmodel/sched:wait_key",
        "//osmodel/sched:wait_queue",
        "//third_party:absl",
    ],
)

cc_library(
    name = "ending",
    hdrs = ["ending.h"],
)

cc_library(
    name = "executor",
    hdrs = ["executor.h"],
    deps = [
        ":guest_memory",
        "//osmodel/process:caller",
        "//target/calibration:tally",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "guest_memory",
    hdrs = ["guest_memory.h"],
    deps = [
        "//base/host:probe",
        "//osmodel/sched:wait_key",
    ],
)

runtime_library(
    name = "host_waits",
    srcs = ["host_waits.cc"],
    hdrs = ["host_waits.h"],
    deps = [
        ":executor",
        ":messages",
        ":meter",
        ":signal_mailbox",
        "//base/host:call",
        "//base/host:clock",
        "//base/host:process",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "idle",
    srcs = ["idle.cc"],
    hdrs = ["idle.h"],
    deps = [
        ":diagnosis",
        ":simulation",
        "//osmodel/signals:signal_calls",
    ],
)

runtime_library(
    name = "messages",
    srcs = ["messages.cc"],
    hdrs = ["messages.h"],
    deps = [
        "//base/host:call",
        "//base/host:output_file",
    ],
)

runtime_library(
    name = "meter",
    srcs = ["meter.cc"],
    hdrs = ["meter.h"],
    deps = [
        ":stretch",
        "//annotate/abi",
        "//base:time",
        "//base/host:clock",
        "//osmodel/process:kernel",
        "//osmodel/process:thread",
        "//shim/simulation/memory:memory_system",
        "//target",
    ],
)

runtime_library(
    name = "options",
    srcs = ["options.cc"],
    hdrs = ["options.h"],
    deps = [
        "//base:output_name",
        "//base:status",
        "//base:time",
        "//base:units",
        "//base:verdict",
        "//base/host:call",
        "//base/host:environment",
        "//base/host:process",
        "//osmodel/jobs:judgement",
        "//target",
        "//target:loader",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "platform",
    srcs = ["platform.cc"],
    hdrs = ["platform.h"],
    deps = [
        ":ending",
        ":host_waits",
        ":spins",
        "//base/host:clock",
        "//hal/devices:board",
        "//osmodel/sched:interrupt_chain",
        "//osmodel/signals:interrupt_end",
        "//third_party:absl",
    ],
)

cc_library(
    name = "signal_mailbox",
    hdrs = ["signal_mailbox.h"],
    deps = ["//osmodel/signals:signal"],
)

runtime_library(
    name = "simulated_thread",
    srcs = ["simulated_thread.cc"],
    hdrs = ["simulated_thread.h"],
    deps = [
        ":diagnosis",
        ":idle",
        ":simulation",
        "//osmodel/signals:delivery",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "simulation",
    srcs = [
        "conclusion.cc",
        "rehearsals.cc",
        "simulation.cc",
    ],
    hdrs = [
        "rehearsals.h",
        "simulation.h",
    ],
    deps = [
        ":options",
        ":platform",
        ":stretch",
        "//annotate/abi",
        "//base:pages",
        "//base:text",
        "//base/host:call",
        "//base/host:output_file",
        "//base/host:probe",
        "//base/host:process",
        "//osmodel/jobs:judgement",
        "//osmodel/jobs:rehearsal",
        "//third_party:absl",
    ],
)

cc_library(
    name = "spins",
    hdrs = ["spins.h"],
    deps = [
        "//base:time",
        "//osmodel/sched:dispatcher",
        "//osmodel/sched:task",
    ],
)

cc_library(
    name = "stretch",
    hdrs = ["stretch.h"],
    deps = [
        "//annotate/abi",
        "//base:time",
    ],
)

cc_test(
    name = "guest_memory_test",
    size = "small",
    srcs = ["guest_memory_test.cc"],
    deps = [
        ":guest_memory",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "signal_mailbox_test",
    size = "small",
    srcs = ["signal_mailbox_test.cc"],
    deps = [
        ":signal_mailbox",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "simulated_thread_test",
    size = "small",
    srcs = ["simulated_thread_test.cc"],
    deps = [
        ":simulated_thread",
        ":test_executor",
        "//annotate/abi",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "spins_test",
    size = "small",
    srcs = ["spins_test.cc"],
    deps = [
        ":spins",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "test_executor",
    testonly = True,
    hdrs = ["test_executor.h"],
    deps = [
        ":simulation",
        "//third_party:absl",
    ],
)

cc_test(
    name = "meter_test",
    size = "small",
    srcs = ["meter_test.cc"],
    deps = [
        ":meter",
        ":test_executor",
        "//annotate/abi",
        "//third_party:gtest_main",
    ],
)
