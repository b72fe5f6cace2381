package(default_visibility = ["//visibility:public"])

cc_library(
    name = "calibration",
    srcs = ["calibration.cc"],
    hdrs = ["calibration.h"],
    deps = [
        ":records",
        "//base:status",
        "//base:text",
        "//third_party:absl",
    ],
)

cc_library(
    name = "records",
    hdrs = ["records.h"],
    deps = ["//third_party:absl"],
)

cc_library(
    name = "tally",
    srcs = ["tally.cc"],
    hdrs = ["tally.h"],
    deps = [
        ":records",
        "//third_party:absl",
    ],
)
