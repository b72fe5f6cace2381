package(default_visibility = ["//annotate:users"])

cc_library(
    name = "pipeline",
    srcs = glob(
        ["*.cc"],
        exclude = ["*_test.cc"],
    ),
    hdrs = glob(["*.h"]),
    deps = [
        "//annotate/isa",
        "//annotate/timing:edge_costs",
        "//base:status",
        "//base:toml",
        "//target:cores",
        "//third_party:absl",
    ],
)

cc_test(
    name = "flow_timing_test",
    size = "small",
    srcs = ["flow_timing_test.cc"],
    deps = [
        ":pipeline",
        "//third_party:gtest_main",
    ],
)
