load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "report",
    srcs = [
        "code_summary.cc",
        "figures.cc",
        "hardware_summary.cc",
        "json.cc",
        "memory_figures.cc",
        "memory_json.cc",
        "memory_summary.cc",
        "report.cc",
        "summary.cc",
        "table.cc",
    ],
    textual_hdrs = [
        "code_summary.h",
        "figures.h",
        "hardware_summary.h",
        "json.h",
        "memory_figures.h",
        "memory_json.h",
        "memory_summary.h",
        "report.h",
        "summary.h",
        "table.h",
    ],
    deps = [
        "//base:time",
        "//base:units",
        "//base/host:output_file",
        "//hal/cache:counters",
        "//hal/cache:energy",
        "//shim/costs",
        "//shim/devices",
        "//shim/host",
        "//shim/memory:memory_system",
        "//shim/runtime",
        "//shim/trace:recorder",
        "//target:loader",
        "//target:os_settings",
        "//third_party:absl",
        "//third_party:json",
    ],
)
