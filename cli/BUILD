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
        "headroom_command.cc",
        "main.cc",
        "question.cc",
        "question.h",
        "run_command.cc",
        "runs_options.cc",
        "runs_options.h",
        "search_command.cc",
        "sweep_command.cc",
        "targets_command.cc",
    ],
    # Parsing a command line needs no speed, and CLI11 is slow to optimise.
    copts = ["-O0"],
    local_defines = ["RTSHIM_VERSION='\"%s\"'" % VERSION],
    visibility = ["//:__pkg__"],
    deps = [
        ":columns",
        ":compare_reports",
        ":files",
        ":job_trace",
        ":json_output",
        ":launch",
        ":program",
        "//annotate/binary:listing",
        "//annotate/calibrate",
        "//base:status",
        "//base:text",
        "//base:units",
        "//cli/questions:headroom",
        "//cli/questions:ladder",
        "//cli/questions:search",
        "//cli/questions:trial",
        "//cli/questions:trial_runner",
        "//cli/sweep:local",
        "//cli/sweep:page",
        "//cli/sweep:plan",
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

cc_library(
    name = "columns",
    hdrs = ["columns.h"],
    deps = ["//third_party:absl"],
)

cc_library(
    name = "json_output",
    hdrs = ["json_output.h"],
    deps = ["//third_party:json"],
)

cc_library(
    name = "report",
    srcs = ["report.cc"],
    hdrs = ["report.h"],
    copts = ["-O1"],
    deps = [
        "//base:status",
        "//base:text",
        "//base:units",
        "//base:verdict",
        "//third_party:absl",
        "//third_party:json",
    ],
)

cc_library(
    name = "report_changes",
    srcs = ["report_changes.cc"],
    hdrs = ["report_changes.h"],
    deps = [
        ":report",
        "//third_party:absl",
    ],
)

cc_library(
    name = "compare_reports",
    srcs = ["compare_reports.cc"],
    hdrs = ["compare_reports.h"],
    copts = ["-O0"],
    deps = [
        ":columns",
        ":json_output",
        ":report",
        ":report_changes",
        "//base:units",
        "//third_party:absl",
    ],
)

cc_test(
    name = "report_test",
    size = "small",
    srcs = ["report_test.cc"],
    copts = ["-O0"],
    deps = [
        ":report",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "report_changes_test",
    size = "small",
    srcs = ["report_changes_test.cc"],
    copts = ["-O0"],
    deps = [
        ":report_changes",
        "//third_party:gtest_main",
    ],
)
