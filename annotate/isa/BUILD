package(default_visibility = ["//annotate:users"])

cc_library(
    name = "isa",
    srcs = [
        "aarch64.cc",
        "aarch64.h",
        "aarch64_switch.cc",
        "isa.cc",
    ],
    hdrs = ["isa.h"],
    deps = [
        "//hal:target",
        "//third_party:absl",
        "//third_party:capstone",
    ],
)
