package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "devices",
    srcs = glob(
        ["*.cc"],
        exclude = ["*_test.cc"],
    ),
    hdrs = glob(["*.h"]),
    deps = [
        "//hal:target",
        "//hal/backplane:port",
        "//hal/engine",
        "//hal/include:device",
        "//hal/interrupts",
        "//hal/parts",
        "//hal/resources",
        "//third_party:absl",
    ],
)

cc_test(
    name = "devices_test",
    size = "small",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":devices",
        "//hal/parts:test_bench",
        "//third_party:gtest_main",
    ],
)
