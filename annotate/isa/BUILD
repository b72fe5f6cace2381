package(default_visibility = ["//annotate:users"])

cc_library(
    name = "dependences",
    hdrs = ["dependences.h"],
    deps = [":instruction"],
)

cc_library(
    name = "disassembler",
    hdrs = ["disassembler.h"],
    deps = ["//third_party:capstone"],
)

cc_library(
    name = "instruction",
    hdrs = ["instruction.h"],
)

cc_library(
    name = "instruction_set",
    hdrs = ["instruction_set.h"],
    deps = [
        ":dependences",
        ":instruction",
        "//target",
    ],
)

cc_library(
    name = "isa",
    srcs = ["isa.cc"],
    hdrs = ["isa.h"],
    deps = [
        ":instruction_set",
        "//annotate/isa/aarch64",
        "//annotate/isa/x86_64",
        "//base:status",
        "//target",
    ],
)

cc_library(
    name = "patterns",
    hdrs = ["patterns.h"],
    deps = ["//third_party:absl"],
)

cc_library(
    name = "spelling",
    hdrs = ["spelling.h"],
)

cc_library(
    name = "switch_code",
    srcs = ["switch_code.cc"],
    hdrs = ["switch_code.h"],
    deps = [":instruction_set"],
)

cc_test(
    name = "isa_test",
    size = "small",
    srcs = ["isa_test.cc"],
    deps = [
        ":isa",
        "//target:loader",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "test_descriptions",
    testonly = True,
    hdrs = ["test_descriptions.h"],
    deps = [
        ":isa",
        "//annotate/binary:elf_file",
        "//annotate/binary:test_assembler",
        "//third_party:absl",
    ],
)

cc_library(
    name = "test_spellings",
    testonly = True,
    hdrs = ["test_spellings.h"],
    deps = [
        ":spelling",
        ":test_descriptions",
        "//third_party:gtest_main",
    ],
)
