load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "host",
    srcs = [
        "backtrace.cc",
        "context.cc",
        "heap.cc",
        "host.cc",
        "machine.S",
        "symbols.cc",
    ],
    textual_hdrs = [
        "backtrace.h",
        "context.h",
        "host.h",
        "machine.h",
        "symbols.h",
    ],
    deps = [
        "//base/host:call",
        "//base/host:memory",
        "//base/host:output_file",
        "//base/host:process",
        "//third_party:absl",
        "//third_party:libunwind",
    ],
)

cc_test(
    name = "symbols_test",
    size = "small",
    srcs = ["symbols_test.cc"],
    deps = [
        ":host",
        "//third_party:gtest_main",
    ],
)
