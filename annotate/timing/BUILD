package(default_visibility = ["//annotate:users"])

cc_library(
    name = "cost",
    hdrs = ["cost.h"],
    deps = ["//annotate/isa"],
)

cc_library(
    name = "edge_costs",
    srcs = [
        "edge_costs.cc",
        "machine_graph.cc",
        "machine_walk.cc",
    ],
    hdrs = [
        "edge_costs.h",
        "machine_graph.h",
        "machine_walk.h",
    ],
    deps = [
        ":cost",
        "//annotate/isa",
        "//third_party:absl",
    ],
)
