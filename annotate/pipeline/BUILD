package(default_visibility = ["//annotate:users"])

cc_library(
    name = "core_table",
    srcs = ["core_table.cc"],
    hdrs = ["core_table.h"],
    deps = [
        "//annotate/isa:dependences",
        "//annotate/isa:instruction",
        "//annotate/isa:patterns",
        "//base:status",
        "//base:toml",
        "//target",
        "//target:cores",  # cores.inc
        "//third_party:absl",
    ],
)

cc_library(
    name = "cost",
    hdrs = ["cost.h"],
    deps = ["//annotate/isa:instruction"],
)

cc_library(
    name = "flow_timing",
    srcs = ["flow_timing.cc"],
    hdrs = ["flow_timing.h"],
    deps = [
        ":core_table",
        ":loops",
        ":machine_graph",
        ":pipeline",
        "//annotate/isa:instruction",
    ],
)

cc_test(
    name = "flow_timing_test",
    size = "small",
    srcs = ["flow_timing_test.cc"],
    deps = [
        ":flow_timing",
        "//annotate/binary:test_assembler",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "loops",
    srcs = ["loops.cc"],
    hdrs = ["loops.h"],
    deps = [":machine_graph"],
)

cc_library(
    name = "machine_graph",
    srcs = ["machine_graph.cc"],
    hdrs = ["machine_graph.h"],
    deps = [
        ":cost",
        "//annotate/isa:instruction",
    ],
)

cc_library(
    name = "pipeline",
    srcs = ["pipeline.cc"],
    hdrs = ["pipeline.h"],
    deps = [
        ":core_table",
        "//annotate/isa",
        "//annotate/isa:dependences",
        "//annotate/isa:instruction",
    ],
)

cc_test(
    name = "loops_test",
    size = "small",
    srcs = ["loops_test.cc"],
    deps = [
        ":loops",
        "//third_party:gtest_main",
    ],
)
