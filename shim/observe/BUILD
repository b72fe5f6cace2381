load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "profile",
    srcs = ["profile.cc"],
    hdrs = ["profile.h"],
    deps = [
        "//base:demangle",
        "//base:time",
        "//target/calibration:tally",
        "//third_party:absl",
    ],
)
