package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "interrupts",
    srcs = glob(
        ["*.cc"],
        exclude = ["*_test.cc"],
    ),
    hdrs = glob(["*.h"]),
    deps = [
        "//hal:target",
        "//hal/engine",
        "//hal/parts",
    ],
)

cc_test(
    name = "interrupts_test",
    size = "small",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":interrupts",
        "//hal/parts:test_bench",
        "//third_party:gtest_main",
    ],
)
