load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "startup",
    srcs = [
        "restart.cc",
        "start.cc",
    ],
    textual_hdrs = ["restart.h"],
    deps = [
        "//annotate/abi",
        "//shim/costs",
        "//shim/devices",
        "//shim/host",
        "//shim/report",
        "//shim/runtime",
        "//shim/syscalls",
        "//third_party:absl",
    ],
)
