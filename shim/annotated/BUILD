load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

cc_library(
    name = "abi",
    hdrs = [
        "abi.h",
        "memory_abi.h",
        "price.h",
    ],
    textual_hdrs = ["library_calls.inc"],
    visibility = [
        "//annotate:__subpackages__",
        "//shim:__subpackages__",
    ],
)

runtime_library(
    name = "hooks",
    deps = [
        ":abi",
        "//shim/costs",
        "//shim/runtime",
    ],
)
