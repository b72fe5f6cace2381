load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "syscalls",
    textual_hdrs = ["//shim:replaced_calls.def"],
    deps = [
        "//hal:time",
        "//osmodel",
        "//shim/host",
        "//shim/runtime",
        "//third_party:absl",
    ],
)
