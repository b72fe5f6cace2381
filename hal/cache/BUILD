package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "cache",
    srcs = glob(
        ["*.cc"],
        exclude = ["*_test.cc"],
    ),
    hdrs = glob(["*.h"]),
    copts = [
        "-fno-exceptions",
        "-fno-semantic-interposition",
    ],
    deps = [
        "//hal:target",
        "//hal:time",
    ],
)

cc_test(
    name = "cache_test",
    size = "small",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":cache",
        "//hal:target_loader",
        "//third_party:gtest_main",
    ],
)
