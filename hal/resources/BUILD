package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "resources",
    srcs = glob(
        ["*.cc"],
        exclude = ["*_test.cc"],
    ),
    hdrs = glob(["*.h"]),
    deps = [
        "//hal:target",
        "//hal/interrupts",
        "//hal/parts",
        "//third_party:absl",
    ],
)

cc_test(
    name = "resources_test",
    size = "small",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":resources",
        "//hal/parts:test_bench",
        "//third_party:gtest_main",
    ],
)
