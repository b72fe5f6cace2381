# Benchmarks of the runtime. docs/performance.md gives their results.

sh_library(
    name = "lib",
    testonly = True,
    srcs = ["lib.sh"],
    data = [
        ":programs",
        "//apps:sources",
    ],
    deps = ["//tests:lib"],
)

filegroup(
    name = "programs",
    srcs = glob(["*.c"]),
    visibility = ["//tests:__subpackages__"],
)

[sh_binary(
    name = name,
    testonly = True,
    srcs = [name + ".sh"],
    data = ["//tests/reference:traces"],
    deps = [":lib"],
) for name in [
    "granularity",
    "parallel",
    "switches",
]]
