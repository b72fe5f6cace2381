load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

# Compiles the sources itself, so that ThreadSanitizer sees them.
cc_test(
    name = "stretch_board_test",
    size = "small",
    srcs = [
        "stretch_board.cc",
        "stretch_board.h",
        "stretch_board_test.cc",
    ],
    copts = ["-fsanitize=thread"],
    linkopts = ["-fsanitize=thread"],
    tags = ["no-sanitize"],
    deps = [
        "//base/host:call",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "stretch_board",
    srcs = ["stretch_board.cc"],
    hdrs = ["stretch_board.h"],
)

runtime_library(
    name = "governor",
    srcs = ["governor.cc"],
    hdrs = ["governor.h"],
)

cc_test(
    name = "governor_test",
    size = "small",
    srcs = ["governor_test.cc"],
    deps = [
        ":governor",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "helper_threads",
    srcs = ["helper_threads.cc"],
    hdrs = ["helper_threads.h"],
    deps = [
        "//annotate/abi",
        "//base/host:call",
        "//base/host:process",
        "//shim/native:worker",
        "//shim/native/host",
    ],
)

runtime_library(
    name = "parallel_executor",
    srcs = ["parallel_executor.cc"],
    hdrs = ["parallel_executor.h"],
    deps = [
        ":governor",
        ":helper_threads",
        ":stateless_code",
        ":stretch_board",
        "//base/host:call",
        "//base/host:memory",
        "//shim/native:annotated_code",
        "//shim/native:worker",
    ],
)

runtime_library(
    name = "stateless_code",
    srcs = ["stateless_code.cc"],
    hdrs = ["stateless_code.h"],
)
