load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "library",
    srcs = [
        "container_models.cc",
        "cost_table.cc",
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
    textual_hdrs = [
        "bill.h",
        "cost_table.h",
        "models.h",
    ],
    deps = [
        "//annotate/abi",
        "//base:status",
        "//target",
        "//target:libraries",  # libraries.inc
        "//third_party:absl",
    ],
)
