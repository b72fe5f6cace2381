load("//tools:version.bzl", "VERSION")

package(default_visibility = [
    "//cli:__subpackages__",
    "//tests/fuzz:__pkg__",
])

cc_binary(
    name = "rtshim",
    srcs = [
        "annotate_command.cc",
        "calibrate_command.cc",
        "command.h",
        "compare_command.cc",
        "main.cc",
        "run_command.cc",
        "sweep_command.cc",
        "targets_command.cc",
    ],
    # Parsing a command line needs no speed, and CLI11 is slow to optimise.
    copts = ["-O0"],
    local_defines = ["RTSHIM_VERSION='\"%s\"'" % VERSION],
    visibility = ["//:__pkg__"],
    deps = [
        ":files",
        ":job_trace",
        ":launch",
        ":program",
        "//annotate/binary:listing",
        "//annotate/calibrate",
        "//base:status",
        "//base:text",
        "//base:units",
        "//cli/sweep:local",
        "//cli/sweep:page",
        "//cli/sweep:slurm",
        "//cli/sweep:table",
        "//cli/sweep:workspace",
        "//target:loader",
        "//third_party:absl",
        "//third_party:cli11",
        "//third_party:json",
    ],
)

cc_library(
    name = "job_trace",
    srcs = ["job_trace.cc"],
    hdrs = ["job_trace.h"],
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

cc_library(
    name = "files",
    srcs = ["files.cc"],
    hdrs = ["files.h"],
    deps = [
        "//base:status",
        "//third_party:absl",
    ],
)

cc_library(
    name = "launch",
    srcs = ["launch.cc"],
    hdrs = ["launch.h"],
    deps = [
        ":files",
        ":program",
        "//annotate/binary:process",
        "//base:output_name",
        "//base:status",
        "//base:text",
        "//base:units",
        "//base:verdict",
        "//target:loader",
        "//third_party:absl",
    ],
)

cc_library(
    name = "program",
    srcs = ["program.cc"],
    hdrs = ["program.h"],
    deps = [
        "//annotate/binary:elf_file",
        "//annotate/isa",
        "//base:status",
        "//base:text",
        "//third_party:absl",
    ],
)

cc_test(
    name = "program_test",
    size = "small",
    srcs = ["program_test.cc"],
    deps = [
        ":program",
        "//annotate/binary:test_assembler",
        "//third_party:gtest_main",
    ],
)
