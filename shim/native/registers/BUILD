load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "instruction",
    srcs = ["instruction.cc"],
    hdrs = ["instruction.h"],
)

cc_test(
    name = "instruction_test",
    size = "small",
    srcs = ["instruction_test.cc"],
    deps = [
        ":instruction",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "polling",
    srcs = ["polling.cc"],
    hdrs = ["polling.h"],
    deps = [
        "//base:time",
        "//osmodel/process:thread",
        "//shim/simulation:device_access",
        "//shim/simulation:simulated_thread",
    ],
)

runtime_library(
    name = "register_faults",
    srcs = ["register_faults.cc"],
    hdrs = ["register_faults.h"],
    deps = [
        ":instruction",
        ":polling",
        "//base:pages",
        "//base/host:call",
        "//base/host:memory",
        "//shim/native:fault_delivery",
        "//shim/native:native_executor",
        "//shim/native:worker",
        "//shim/native/host:machine",
        "//shim/simulation:diagnosis",
        "//third_party:absl",
    ],
)
