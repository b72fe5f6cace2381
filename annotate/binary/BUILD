package(default_visibility = ["//annotate:users"])

cc_library(
    name = "elf_file",
    srcs = ["elf_file.cc"],
    hdrs = ["elf_file.h"],
    deps = [
        "//annotate/isa",
        "//base:status",
        "//third_party:absl",
        "//third_party:elf",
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
    name = "blocks",
    srcs = [
        "block_timing.cc",
        "blocks.cc",
    ],
    hdrs = [
        "block_timing.h",
        "blocks.h",
    ],
    deps = [
        ":elf_file",
        "//annotate/isa",
        "//annotate/pipeline",
        "//annotate/timing:cost",
        "//base:status",
        "//third_party:absl",
    ],
)

cc_library(
    name = "listing",
    srcs = ["listing.cc"],
    hdrs = ["listing.h"],
    deps = [
        ":blocks",
        ":target_objects",
        "//base:status",
        "//target:loader",
        "//third_party:absl",
        "//third_party:json",
    ],
)
