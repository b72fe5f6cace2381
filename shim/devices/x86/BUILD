cc_library(
    name = "x86",
    srcs = ["instruction.cc"],
    hdrs = ["instruction.h"],
    visibility = ["//shim/devices:__pkg__"],
)

cc_test(
    name = "instruction_test",
    size = "small",
    srcs = ["instruction_test.cc"],
    deps = [
        ":x86",
        "//third_party:gtest_main",
    ],
)
