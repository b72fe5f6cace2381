load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "parallel",
    srcs = [
        "flight_board.cc",
        "governor.cc",
    ],
    textual_hdrs = [
        "flight_board.h",
        "governor.h",
    ],
)

# Compiles the sources itself, so that ThreadSanitizer sees them.
cc_test(
    name = "parallel_test",
    size = "small",
    srcs = [
        "flight_board.cc",
        "flight_board.h",
        "flight_board_test.cc",
        "governor.cc",
        "governor.h",
        "governor_test.cc",
    ],
    copts = ["-fsanitize=thread"],
    linkopts = ["-fsanitize=thread"],
    tags = ["no-sanitize"],
    deps = ["//third_party:gtest_main"],
)
