package(default_visibility = ["//annotate:users"])

cc_library(
    name = "block_timing",
    srcs = ["block_timing.cc"],
    hdrs = ["block_timing.h"],
    deps = [
        ":blocks",
        "//annotate/pipeline:core_table",
        "//annotate/pipeline:flow_timing",
    ],
)

cc_library(
    name = "blocks",
    srcs = ["blocks.cc"],
    hdrs = ["blocks.h"],
    deps = [
        ":elf_file",
        "//annotate/isa:instruction_set",
        "//annotate/pipeline",
        "//annotate/pipeline:cost",
        "//third_party:absl",
    ],
)

cc_library(
    name = "elf_file",
    srcs = ["elf_file.cc"],
    hdrs = ["elf_file.h"],
    deps = [
        "//annotate/isa:instruction_set",
        "//base:status",
        "//third_party:absl",
        "//third_party:elf",
    ],
)

cc_library(
    name = "listing",
    srcs = ["listing.cc"],
    hdrs = ["listing.h"],
    deps = [
        ":block_timing",
        ":blocks",
        ":target_objects",
        "//annotate/isa",
        "//base:status",
        "//target:loader",
        "//third_party:absl",
        "//third_party:json",
    ],
)

cc_library(
    name = "process",
    srcs = ["process.cc"],
    hdrs = ["process.h"],
    deps = [
        "//base:status",
        "//third_party:absl",
    ],
)

cc_library(
    name = "target_objects",
    srcs = ["target_objects.cc"],
    hdrs = ["target_objects.h"],
    deps = [
        ":elf_file",
        ":process",
        "//annotate/abi",
        "//base:status",
        "//third_party:absl",
        "//third_party:zlib",
    ],
)

cc_library(
    name = "test_assembler",
    testonly = True,
    srcs = ["test_assembler.cc"],
    hdrs = ["test_assembler.h"],
    deps = [
        ":elf_file",
        ":process",
        "//annotate/isa",
        "//annotate/isa:instruction",
        "//target",
    ],
)

cc_test(
    name = "blocks_test",
    size = "small",
    srcs = ["blocks_test.cc"],
    deps = [
        ":blocks",
        ":test_assembler",
        "//annotate/isa",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "elf_file_test",
    size = "small",
    srcs = ["elf_file_test.cc"],
    deps = [
        ":elf_file",
        ":process",
        ":test_assembler",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "process_test",
    size = "small",
    srcs = ["process_test.cc"],
    deps = [
        ":process",
        "//third_party:gtest_main",
    ],
)
