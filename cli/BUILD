load("//tools:version.bzl", "VERSION")

cc_binary(
    name = "rtshim",
    srcs = [
        "command.h",
        "main.cc",
    ] + glob(["*_command.cc"]),
    # Parsing a command line needs no speed, and CLI11 is slow to optimise.
    copts = ["-O0"],
    local_defines = ["RTSHIM_VERSION='\"%s\"'" % VERSION],
    visibility = ["//:__pkg__"],
    deps = [
        ":job_trace",
        ":launch",
        "//annotate/binary:listing",
        "//annotate/calibrate",
        "//base:status",
        "//base:text",
        "//base:units",
        "//cli/sweep",
        "//target:loader",
        "//third_party:absl",
        "//third_party:cli11",
        "//third_party:json",
    ],
)

cc_library(
    name = "launch",
    srcs = [
        "files.cc",
        "launch.cc",
        "program.cc",
        "subprocess.cc",
    ],
    hdrs = [
        "files.h",
        "launch.h",
        "program.h",
        "subprocess.h",
    ],
    visibility = [
        "//cli:__subpackages__",
        "//tests/fuzz:__pkg__",
    ],
    deps = [
        "//base:status",
        "//base:text",
        "//base:units",
        "//target:loader",
        "//third_party:absl",
    ],
)

cc_library(
    name = "job_trace",
    srcs = ["job_trace.cc"],
    hdrs = ["job_trace.h"],
    visibility = ["//tests/fuzz:__pkg__"],
    deps = [
        "//base:csv",
        "//base:status",
        "//base:text",
        "//base:time",
        "//third_party:absl",
    ],
)

cc_test(
    name = "job_trace_test",
    size = "small",
    srcs = ["job_trace_test.cc"],
    deps = [
        ":job_trace",
        "//third_party:gtest_main",
    ],
)
