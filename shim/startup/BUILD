load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "startup",
    deps = [
        "//shim/annotated:abi",
        "//shim/costs",
        "//shim/devices",
        "//shim/host",
        "//shim/report",
        "//shim/runtime",
        "//shim/syscalls",
        "//third_party:absl",
    ],
)
