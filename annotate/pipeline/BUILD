package(default_visibility = ["//annotate:users"])

genrule(
    name = "cores",
    srcs = glob(["cores/*.toml"]),
    outs = ["cores.inc"],
    cmd = """
        for file in $(SRCS); do
          printf 'R"toml(%s\\n)toml",\\n' "$$(cat $$file)"
        done > $@
    """,
)

cc_library(
    name = "pipeline",
    srcs = ["cores.inc"] + glob(
        ["*.cc"],
        exclude = ["*_test.cc"],
    ),
    hdrs = glob(["*.h"]),
    deps = [
        "//annotate/isa",
        "//annotate/timing:edge_costs",
        "//hal:toml",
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
