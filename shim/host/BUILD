load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "host",
    deps = [
        "//third_party:absl",
        "//third_party:libunwind",
    ],
)
