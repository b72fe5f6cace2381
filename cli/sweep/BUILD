package(default_visibility = ["//cli:__subpackages__"])

# A sweep's time goes into its runs.
COPTS = ["-O1"]

cc_test(
    name = "sweep_test",
    size = "small",
    srcs = ["sweep_test.cc"],
    copts = ["-O0"],
    deps = [
        ":plan",
        ":table",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "local",
    srcs = ["local.cc"],
    hdrs = ["local.h"],
    copts = COPTS,
    deps = [
        ":plan",
        ":progress",
        ":result",
        ":signals",
        ":workspace",
        "//base:output_name",
        "//base:status",
        "//base:units",
        "//target:loader",
        "//third_party:absl",
    ],
)

cc_library(
    name = "page",
    srcs = ["page.cc"],
    hdrs = ["page.h"],
    copts = COPTS,
    deps = [
        ":plan",
        ":table",
        "//base:status",
        "//cli:files",
        "//third_party:absl",
        "//third_party:json",
    ],
)

cc_library(
    name = "plan",
    srcs = ["plan.cc"],
    hdrs = ["plan.h"],
    copts = COPTS,
    deps = [
        "//base:status",
        "//base:text",
        "//base:time",
        "//cli:files",
        "//cli:launch",
        "//cli:program",
        "//target:loader",
        "//third_party:absl",
    ],
)

cc_library(
    name = "progress",
    hdrs = ["progress.h"],
    deps = ["//third_party:absl"],
)

cc_library(
    name = "result",
    srcs = ["result.cc"],
    hdrs = ["result.h"],
    copts = COPTS,
    deps = [
        "//base:status",
        "//base:time",
        "//base:verdict",
        "//cli:files",
        "//cli:launch",
        "//cli:report",
        "//third_party:absl",
        "//third_party:json",
    ],
)

cc_library(
    name = "signals",
    hdrs = ["signals.h"],
)

cc_library(
    name = "slurm",
    srcs = ["slurm.cc"],
    hdrs = ["slurm.h"],
    copts = COPTS,
    deps = [
        ":plan",
        ":progress",
        ":result",
        ":signals",
        "//annotate/binary:process",
        "//base:status",
        "//cli:files",
        "//third_party:absl",
    ],
)

cc_library(
    name = "table",
    srcs = ["table.cc"],
    hdrs = ["table.h"],
    copts = COPTS,
    deps = [
        ":plan",
        ":result",
        "//base:units",
        "//cli:columns",
        "//third_party:absl",
    ],
)

cc_library(
    name = "workspace",
    srcs = ["workspace.cc"],
    hdrs = ["workspace.h"],
    copts = COPTS,
)
