load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "device_calls",
    srcs = ["device_calls.cc"],
    hdrs = ["device_calls.h"],
    deps = [
        ":device_file",
        ":sysfs",
        "//base:pages",
        "//base/host:call",
        "//shim/linux:buffers",
        "//shim/linux:guest_thread",
    ],
)

runtime_library(
    name = "device_file",
    srcs = ["device_file.cc"],
    hdrs = ["device_file.h"],
    deps = [
        "//base/host:call",
        "//shim/linux:file_events",
        "//shim/linux:guest",
        "//shim/linux:results",
        "//shim/simulation:device_access",
    ],
)

runtime_library(
    name = "mappings",
    srcs = ["mappings.cc"],
    hdrs = ["mappings.h"],
    deps = [
        "//base:pages",
        "//base/host:call",
        "//hal/devices:board",
        "//hal/devices:device",
    ],
)

runtime_library(
    name = "sysfs",
    srcs = ["sysfs.cc"],
    hdrs = ["sysfs.h"],
    deps = [
        "//base/host:call",
        "//shim/linux:guest",
        "//shim/simulation:platform",
        "//third_party:absl",
    ],
)
