package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "gic",
    srcs = ["gic.cc"],
    hdrs = ["gic.h"],
    deps = [
        "//hal/core",
        "//hal/core:core_set",
        "//target:hardware_settings",
    ],
)

cc_test(
    name = "gic_test",
    size = "small",
    srcs = ["gic_test.cc"],
    deps = [
        ":gic",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "interrupt_lines",
    srcs = ["interrupt_lines.cc"],
    hdrs = ["interrupt_lines.h"],
    deps = [
        ":gic",
        "//hal/engine:arrivals",
        "//hal/engine:surroundings",
    ],
)
