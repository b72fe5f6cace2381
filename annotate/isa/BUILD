package(default_visibility = ["//annotate:users"])

cc_library(
    name = "isa",
    srcs = [
        "aarch64.cc",
        "aarch64.h",
        "aarch64_switch.cc",
        "disassembler.h",
        "isa.cc",
        "x86_64.cc",
        "x86_64.h",
        "x86_64_switch.cc",
    ],
    hdrs = ["isa.h"],
    deps = [
        "//base:status",
        "//target",
        "//third_party:absl",
        "//third_party:capstone",
    ],
)
