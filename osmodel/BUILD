package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "osmodel",
    srcs = glob(
        ["*.cc"],
        exclude = ["*_test.cc"],
    ),
    hdrs = glob(["*.h"]),
    deps = [
        "//hal:target",
        "//hal:time",
        "//hal/engine",
        "//third_party:absl",
    ],
)
