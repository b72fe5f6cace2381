load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "machine",
    srcs = ["machine.S"],
    hdrs = ["machine.h"],
)

runtime_library(
    name = "backtrace",
    srcs = ["backtrace.cc"],
    hdrs = ["backtrace.h"],
    deps = [
        ":context",
        ":host",
        ":symbols",
        "//base/host:call",
        "//third_party:absl",
        "//third_party:libunwind",
    ],
)

runtime_library(
    name = "context",
    srcs = ["context.cc"],
    hdrs = ["context.h"],
    deps = [
        ":machine",
        "//base/host:call",
    ],
)

runtime_library(
    name = "heap",
    srcs = ["heap.cc"],
    deps = [
        "//base:pages",
        "//base/host:call",
        "//base/host:memory",
    ],
)

runtime_library(
    name = "host",
    srcs = ["host.cc"],
    hdrs = ["host.h"],
    deps = [
        ":machine",
        "//base/host:call",
    ],
)

runtime_library(
    name = "streams",
    srcs = ["streams.cc"],
    hdrs = ["streams.h"],
    deps = ["//base/host:call"],
)

runtime_library(
    name = "symbols",
    srcs = ["symbols.cc"],
    hdrs = ["symbols.h"],
    deps = [
        "//base:demangle",
        "//base/host:call",
        "//third_party:absl",
    ],
)

cc_test(
    name = "symbols_test",
    size = "small",
    srcs = ["symbols_test.cc"],
    deps = [
        ":symbols",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "exit_handlers",
    srcs = ["exit_handlers.cc"],
)
