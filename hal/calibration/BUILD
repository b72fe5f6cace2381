# The two files that pass between the runtime and `rtshim calibrate`.
cc_library(
    name = "calibration",
    srcs = [
        "calibration.cc",
        "records.h",
        "tally.cc",
    ],
    hdrs = [
        "calibration.h",
        "tally.h",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "//hal:text",
        "//third_party:absl",
    ],
)
