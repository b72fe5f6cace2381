package(default_visibility = ["//annotate:users"])

cc_binary(
    name = "count_blocks.so",
    srcs = [
        "block_table.h",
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
        "//annotate/isa",
        "//tools/qemu_plugin:api",
    ],
)

cc_library(
    name = "calibrate",
    srcs = [
        "block_table.h",
        "calibrate.cc",
        "fit.cc",
        "fit.h",
        "runs.cc",
        "runs.h",
        "source_map.cc",
        "source_map.h",
    ],
    hdrs = ["calibrate.h"],
    deps = [
        "//annotate/binary:blocks",
        "//annotate/binary:process",
        "//annotate/binary:target_objects",
        "//base:status",
        "//target:loader",
        "//target/calibration",
        "//target/calibration:tally",
        "//third_party:absl",
    ],
)
