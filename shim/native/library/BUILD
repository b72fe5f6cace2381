load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "models",
    srcs = [
        "container_models.cc",
        "exception_models.cc",
        "format_models.cc",
        "heap_models.cc",
        "math_models.cc",
        "memory_models.cc",
        "parse_models.cc",
        "stdio_models.cc",
        "stream_models.cc",
        "string_models.cc",
    ],
    hdrs = ["models.h"],
    deps = [":bill"],
)

cc_library(
    name = "bill",
    hdrs = ["bill.h"],
)

runtime_library(
    name = "cost_table",
    srcs = ["cost_table.cc"],
    hdrs = ["cost_table.h"],
    deps = [
        ":models",
        "//annotate/abi",
        "//base:status",
        "//target",
        "//target:libraries",  # libraries.inc
        "//third_party:absl",
    ],
)

cc_test(
    name = "cost_table_test",
    size = "small",
    srcs = ["cost_table_test.cc"],
    deps = [
        ":cost_table",
        "//third_party:gtest_main",
    ],
)
