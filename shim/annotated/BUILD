load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "hooks",
    srcs = ["hooks.cc"],
    deps = [
        "//annotate/abi",
        "//shim/costs",
        "//shim/runtime",
    ],
)
