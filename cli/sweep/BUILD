cc_library(
    name = "sweep",
    srcs = glob(
        ["*.cc"],
        exclude = ["*_test.cc"],
    ),
    hdrs = glob(["*.h"]),
    # A sweep's time goes into its runs.
    copts = ["-O1"],
    visibility = ["//cli:__subpackages__"],
    deps = [
        "//base:status",
        "//base:text",
        "//base:units",
        "//cli:launch",
        "//target:loader",
        "//third_party:absl",
        "//third_party:json",
    ],
)

cc_test(
    name = "sweep_test",
    size = "small",
    srcs = ["sweep_test.cc"],
    copts = ["-O0"],
    deps = [
        ":sweep",
        "//third_party:gtest_main",
    ],
)
