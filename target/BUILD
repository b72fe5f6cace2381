# The description of a target: its settings, and the files that they come from.

load(":defs.bzl", "built_in")

package(default_visibility = ["//visibility:public"])

filegroup(
    name = "preset_files",
    srcs = glob(["presets/*.toml"]),
)

built_in(
    name = "presets",
    srcs = [":preset_files"],
)

built_in(
    name = "cores",
    srcs = glob(["cores/*.toml"]),
)

# Written by tools/library_fit.
filegroup(
    name = "library_files",
    srcs = glob(["libraries/*.costs"]),
)

built_in(
    name = "libraries",
    srcs = [":library_files"],
)

cc_library(
    name = "target",
    hdrs = ["target.h"],
    deps = [
        ":chain_settings",
        ":hardware_settings",
        ":memory_settings",
        ":os_settings",
        "//base:time",
    ],
)

cc_library(
    name = "loader",
    srcs = [
        "loader.cc",
        "printer.cc",
    ],
    hdrs = ["loader.h"],
    deps = [
        ":presets",  # presets.inc
        ":target",
        "//base:status",
        "//base:text",
        "//target/schema:builder",
        "//target/schema:document",
        "//target/schema:section",
        "//third_party:absl",
        "//third_party:json",
    ],
)

cc_library(
    name = "hardware_settings",
    hdrs = ["hardware_settings.h"],
    deps = ["//base:time"],
)

cc_test(
    name = "loader_test",
    size = "small",
    srcs = ["loader_test.cc"],
    deps = [
        ":loader",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "memory_settings",
    hdrs = ["memory_settings.h"],
    deps = ["//base:time"],
)

cc_library(
    name = "os_settings",
    hdrs = ["os_settings.h"],
    deps = ["//base:time"],
)

cc_library(
    name = "chain_settings",
    hdrs = ["chain_settings.h"],
    deps = ["//base:time"],
)

cc_library(
    name = "work_factor",
    hdrs = ["work_factor.h"],
    deps = ["//base:time"],
)

cc_test(
    name = "work_factor_test",
    size = "small",
    srcs = ["work_factor_test.cc"],
    deps = [
        ":work_factor",
        "//third_party:gtest_main",
    ],
)
