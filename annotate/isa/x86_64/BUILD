package(default_visibility = ["//annotate/isa:__pkg__"])

cc_library(
    name = "x86_64",
    srcs = [
        "dependences.cc",
        "switches.cc",
        "x86_64.cc",
    ],
    hdrs = ["x86_64.h"],
    deps = [
        ":respell",
        "//annotate/isa:disassembler",
        "//annotate/isa:instruction_set",
        "//annotate/isa:patterns",
        "//annotate/isa:switch_code",
        "//third_party:absl",
    ],
)

cc_test(
    name = "x86_64_test",
    size = "small",
    srcs = ["x86_64_test.cc"],
    deps = [
        ":x86_64",
        "//annotate/isa:test_descriptions",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "respell",
    srcs = ["respell.cc"],
    hdrs = ["respell.h"],
    deps = [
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
