# Instruction counts and speed, beside qemu-user running plain cross builds.

sh_library(
    name = "measure",
    testonly = True,
    srcs = ["measure.sh"],
    data = [
        "//apps/kernels:sources",
        "//tools/qemu_plugin:libcount.so",
    ],
    visibility = [
        "//tests/memory:__pkg__",
        "//tools/library_fit:__pkg__",
    ],
    deps = ["//tests:lib"],
)

[
    sh_test(
        name = script[:-len(".sh")],
        srcs = [script],
        data = glob(["programs/*"]) + ["//apps/library_users:sources"],
        deps = [":measure"],
    )
    for script in glob(["*_test.sh"])
]

sh_binary(
    name = "benchmark",
    testonly = True,
    srcs = ["benchmark.sh"],
    data = ["//apps/library_users:sources"],
    deps = [":measure"],
)
