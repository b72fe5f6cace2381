package(default_visibility = ["//shim:__subpackages__"])

cc_library(
    name = "abi",
    hdrs = ["abi.h"],
    textual_hdrs = ["library_calls.inc"],
    visibility = [
        "//annotate:__subpackages__",
        "//shim:__subpackages__",
    ],
)
