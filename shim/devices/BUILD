load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "devices",
    srcs = [
        "access.cc",
        "device_calls.cc",
        "device_file.cc",
        "interrupt_end.cc",
        "mappings.cc",
        "platform.cc",
        "polling.cc",
        "register_faults.cc",
        "sysfs.cc",
    ],
    textual_hdrs = [
        "access.h",
        "device_calls.h",
        "device_file.h",
        "interrupt_end.h",
        "mappings.h",
        "platform.h",
        "polling.h",
        "register_faults.h",
        "sysfs.h",
    ],
    deps = [
        "//hal/devices:board",
        "//hal/devices:device",
        "//osmodel",
        "//shim/devices/x86",
        "//shim/host",
        "//shim/runtime",
        "//shim/syscalls",
        "//third_party:absl",
    ],
)
