load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "runtime",
    deps = [
        "//hal:target",
        "//hal:target_loader",
        "//hal:time",
        "//hal:units",
        "//hal/engine",
        "//osmodel",
        "//shim/annotated:abi",
        "//shim/host",
        "//shim/memory",
        "//shim/parallel",
        "//third_party:absl",
    ],
)
