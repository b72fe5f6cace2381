package(default_visibility = ["//shim:__subpackages__"])

cc_library(
    name = "abi",
    hdrs = ["abi.h"],
    visibility = [
        "//annotate:__subpackages__",
        "//shim:__subpackages__",
    ],
)
