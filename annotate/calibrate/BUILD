package(default_visibility = ["//annotate:users"])

cc_binary(
    name = "count_blocks.so",
    srcs = [
        "count_blocks.cc",
    ],
    linkopts = [
        # Debian's static builds of these do not link into a shared library.
        "-labsl_raw_hash_set",
        "-labsl_throw_delegate",
        "-labsl_str_format_internal",
        "-labsl_strings",
        "-Wl,--exclude-libs,ALL",
    ],
    linkshared = True,
    deps = [
        ":block_table",
        "//annotate/isa",
        "//tools/qemu_plugin:api",
    ],
)

cc_library(
    name = "block_table",
    hdrs = ["block_table.h"],
)

cc_library(
    name = "calibrate",
    srcs = ["calibrate.cc"],
    hdrs = ["calibrate.h"],
    deps = [
        ":fit",
        ":request",
        ":runs",
        "//annotate/binary:target_objects",
        "//annotate/isa",
        "//base:status",
        "//target:loader",
        "//third_party:absl",
    ],
)

cc_library(
    name = "fit",
    srcs = ["fit.cc"],
    hdrs = ["fit.h"],
    deps = [
        ":source_map",
        "//target/calibration",
        "//target/calibration:tally",
    ],
)

cc_library(
    name = "request",
    hdrs = ["request.h"],
)

cc_library(
    name = "runs",
    srcs = ["runs.cc"],
    hdrs = ["runs.h"],
    deps = [
        ":request",
        ":source_map",
        "//annotate/binary:process",
        "//annotate/isa",
        "//base:status",
        "//third_party:absl",
    ],
)

cc_library(
    name = "source_map",
    srcs = ["source_map.cc"],
    hdrs = ["source_map.h"],
    deps = [
        ":block_table",
        "//annotate/binary:blocks",
        "//annotate/binary:process",
        "//annotate/isa",
        "//base:status",
        "//target/calibration:tally",
        "//third_party:absl",
    ],
)
