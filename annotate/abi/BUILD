# What annotated code and the runtime agree on.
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
