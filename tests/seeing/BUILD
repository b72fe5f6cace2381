# The trace, the page and the worst jobs, from outside.

load("//tools/packaging:bazel/rtshim.bzl", "rtshim_program")

rtshim_program(
    name = "subject",
    srcs = ["subject.c"],
    target = "ideal",
)

sh_library(
    name = "lib",
    testonly = True,
    srcs = [
        "browser.sh",
        "lib.sh",
    ],
    data = [":subject"],
    deps = ["//tests:lib"],
)

[sh_test(
    name = name,
    srcs = [name + ".sh"],
    deps = [":lib"],
) for name in [
    "page_test",
    "trace_test",
]]

sh_binary(
    name = "benchmark",
    testonly = True,
    srcs = ["benchmark.sh"],
    deps = [":lib"],
)
