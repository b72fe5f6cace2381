load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

# What annotated code and the linker refer to, without a header.
cc_library(
    name = "entry_points",
    deps = [
        ":hooks",  # keep
        ":memory_hooks",  # keep
        "//shim/native/costs:library_hooks",  # keep
        "//shim/native/host:exit_handlers",  # keep
        "//shim/native/host:heap",  # keep
    ],
)

runtime_library(
    name = "annotated_code",
    srcs = ["annotated_code.cc"],
    hdrs = ["annotated_code.h"],
    deps = [
        ":host_layout",
        ":running_stretch",
        "//annotate/abi",
        "//base/host:environment",
        "//shim/simulation",
        "//target",
        "//target:loader",
        "//third_party:absl",
    ],
)

cc_library(
    name = "call",
    hdrs = ["call.h"],
    deps = [
        ":native_executor",
        ":native_thread",
        ":worker",
        "//osmodel/sched:wait_key",
    ],
)

cc_library(
    name = "fault_delivery",
    hdrs = ["fault_delivery.h"],
    deps = [
        ":native_thread",
        "//osmodel/signals:delivery",
        "//osmodel/signals:signal",
        "//shim/linux:guest_thread",
    ],
)

runtime_library(
    name = "faults",
    srcs = ["faults.cc"],
    hdrs = ["faults.h"],
    deps = [
        ":call",
        ":fault_delivery",
        "//base/host:call",
        "//base/host:memory",
        "//base/host:probe",
        "//base/host:process",
        "//osmodel/process",
        "//shim/native/host",
        "//shim/native/registers:register_faults",
        "//shim/simulation:diagnosis",
    ],
)

runtime_library(
    name = "hooks",
    srcs = ["hooks.cc"],
    deps = [
        ":call",
        "//shim/native/host",
    ],
)

runtime_library(
    name = "host_layout",
    srcs = ["host_layout.cc"],
    hdrs = ["host_layout.h"],
    deps = [
        "//base:pages",
        "//base/host:call",
        "//base/host:memory",
        "//shim/simulation/memory:memory_system",
        "//target",
        "//third_party:absl",
    ],
)

cc_library(
    name = "host_timer",
    hdrs = ["host_timer.h"],
    deps = ["//base/host:call"],
)

runtime_library(
    name = "memory_hooks",
    srcs = ["memory_hooks.cc"],
    deps = [
        ":native_executor",
        "//base/host:call",
        "//shim/native/host",
    ],
)

runtime_library(
    name = "native_executor",
    srcs = ["native_executor.cc"],
    hdrs = ["native_executor.h"],
    deps = [
        ":host_timer",
        "//base/host:call",
        "//base/host:memory",
        "//shim/linux:x86_64_abi",
        "//shim/native/costs:program_costs",
        "//shim/native/host",
        "//shim/native/host:backtrace",
        "//shim/native/host:streams",
        "//shim/native/host:symbols",
        "//shim/native/parallel:parallel_executor",
        "//third_party:absl",
    ],
)

cc_library(
    name = "native_thread",
    hdrs = ["native_thread.h"],
    deps = [
        ":call_places",
        "//base:time",
        "//osmodel/process:thread",
        "//shim/linux:guest_thread",
        "//shim/native/host:context",
    ],
)

cc_library(
    name = "running_stretch",
    hdrs = ["running_stretch.h"],
    deps = [
        ":native_thread",
        "//annotate/abi",
        "//base:time",
        "//shim/simulation:stretch",
    ],
)

runtime_library(
    name = "traps",
    srcs = ["traps.cc"],
    hdrs = ["traps.h"],
    deps = [
        ":native_executor",
        "//shim/linux:dispatch",
        "//shim/linux:guest_abi",
        "//shim/native/host",
    ],
)

runtime_library(
    name = "watchdog",
    srcs = ["watchdog.cc"],
    hdrs = ["watchdog.h"],
    deps = [
        ":native_executor",
        "//base/host:call",
        "//shim/native/host",
        "//shim/simulation:meter",
    ],
)

cc_library(
    name = "worker",
    hdrs = ["worker.h"],
    deps = [
        ":running_stretch",
        "//annotate/abi",
        "//shim/native/host:context",
    ],
)

runtime_library(
    name = "call_places",
    srcs = ["call_places.cc"],
    hdrs = ["call_places.h"],
)

cc_test(
    name = "call_places_test",
    size = "small",
    srcs = ["call_places_test.cc"],
    deps = [
        ":call_places",
        "//third_party:gtest_main",
    ],
)
