package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "core",
    hdrs = ["core.h"],
    deps = ["//base:time"],
)

cc_library(
    name = "core_set",
    hdrs = ["core_set.h"],
    deps = [
        ":core",
        "//target",
    ],
)
