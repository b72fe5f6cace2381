package(default_visibility = ["//shim:__subpackages__"])

cc_library(
    name = "memory",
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
        "//hal/cache",
        "//osmodel",
        "//shim/annotated:abi",
    ],
)

cc_test(
    name = "address_space_test",
    size = "small",
    srcs = ["address_space_test.cc"],
    deps = [
        ":memory",
        "//third_party:gtest_main",
    ],
)
