# The headers that users write their own devices against.
package(default_visibility = ["//hal:__subpackages__"])

cc_library(
    name = "device",
    hdrs = ["rtshim/device.h"],
)

cc_library(
    name = "backplane",
    hdrs = ["rtshim/backplane.h"],
)

filegroup(
    name = "headers",
    srcs = glob(["rtshim/*.h"]),
    visibility = ["//:__pkg__"],
)
