package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "network",
    srcs = [
        "network.cc",
        "steps.cc",
    ],
    hdrs = ["network.h"],
    deps = [
        ":resource",
        "//hal/engine:arrivals",
        "//hal/engine:random",
        "//hal/engine:surroundings",
        "//hal/interrupts:interrupt_lines",
        "//third_party:absl",
    ],
)

cc_test(
    name = "network_test",
    size = "small",
    srcs = ["network_test.cc"],
    deps = [
        ":network",
        "//hal/engine:test_bench",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "resource",
    srcs = ["resource.cc"],
    hdrs = ["resource.h"],
    deps = [
        "//hal/engine:random",
        "//hal/engine:surroundings",
        "//target:hardware_settings",
    ],
)
