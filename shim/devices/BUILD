load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "devices",
    deps = [
        "//hal/devices",
        "//osmodel",
        "//shim/devices/x86",
        "//shim/host",
        "//shim/runtime",
        "//shim/syscalls",
        "//third_party:absl",
    ],
)
