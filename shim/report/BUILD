load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "report",
    deps = [
        "//hal:target_loader",
        "//hal:units",
        "//hal/cache",
        "//osmodel",
        "//shim/costs",
        "//shim/devices",
        "//shim/host",
        "//shim/memory",
        "//shim/runtime",
        "//shim/trace:recorder",
        "//third_party:absl",
        "//third_party:json",
    ],
)
