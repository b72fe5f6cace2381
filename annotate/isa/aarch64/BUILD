package(default_visibility = ["//annotate/isa:__pkg__"])

cc_library(
    name = "aarch64",
    srcs = [
        "aarch64.cc",
        "dependences.cc",
        "operands.cc",
        "operands.h",
        "switches.cc",
    ],
    hdrs = ["aarch64.h"],
    deps = [
        ":respell",
        "//annotate/isa:disassembler",
        "//annotate/isa:instruction",
        "//annotate/isa:instruction_set",
        "//annotate/isa:patterns",
        "//annotate/isa:switch_code",
        "//third_party:absl",
        "//third_party:capstone",
    ],
)

cc_test(
    name = "aarch64_test",
    size = "small",
    srcs = ["aarch64_test.cc"],
    deps = [
        ":aarch64",
        "//annotate/isa:test_descriptions",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "respell",
    srcs = ["respell.cc"],
    hdrs = ["respell.h"],
    deps = [
        "//annotate/isa:instruction",
        "//annotate/isa:patterns",
        "//annotate/isa:spelling",
        "//third_party:absl",
    ],
)

cc_test(
    name = "respell_test",
    size = "small",
    srcs = ["respell_test.cc"],
    deps = [
        ":respell",
        "//annotate/isa:test_descriptions",
        "//annotate/isa:test_spellings",
        "//third_party:gtest_main",
    ],
)
