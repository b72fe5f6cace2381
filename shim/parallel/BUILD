load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "parallel",
    deps = [],
)

# Compiles the sources itself, so that ThreadSanitizer sees them.
cc_test(
    name = "parallel_test",
    size = "small",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    copts = ["-fsanitize=thread"],
    linkopts = ["-fsanitize=thread"],
    tags = ["no-sanitize"],
    deps = ["//third_party:gtest_main"],
)
