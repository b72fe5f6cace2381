load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "costs",
    textual_hdrs = ["//shim:replaced_calls.def"],
    deps = [
        "//hal:text",
        "//hal/calibration",
        "//shim/annotated:abi",
        "//shim/host",
        "//shim/library",
        "//shim/runtime",
        "//third_party:absl",
    ],
)
