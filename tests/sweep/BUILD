sh_library(
    name = "lib",
    testonly = True,
    srcs = ["lib.sh"],
    data = ["subject.c"],
    deps = ["//tests:lib"],
)

[sh_test(
    name = name,
    srcs = [name + ".sh"],
    deps = [":lib"],
) for name in [
    "local_test",
    "slurm_test",
]]

sh_binary(
    name = "benchmark",
    testonly = True,
    srcs = ["benchmark.sh"],
    deps = [":lib"],
)
