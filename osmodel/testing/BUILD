cc_library(
    name = "testing",
    testonly = True,
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = ["//osmodel:__pkg__"],
    deps = [
        "//hal:target",
        "//hal:time",
        "//osmodel",
    ],
)
