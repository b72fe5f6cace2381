# Interrupts, devices and co-simulation, as a program sees them.

sh_library(
    name = "lib",
    testonly = True,
    srcs = ["lib.sh"],
    data = glob([
        "models/*",
        "programs/*",
        "traces/*",
    ]) + [
        "busy.c",
        "listen.c",
        "//apps:sources",
        "//apps:targets",
    ],
    deps = ["//tests:lib"],
)

[
    sh_test(
        name = script[:-len(".sh")],
        srcs = [script],
        deps = [":lib"],
    )
    for script in glob(["*_test.sh"])
]

sh_binary(
    name = "benchmark",
    testonly = True,
    srcs = ["benchmark.sh"],
    deps = [":lib"],
)
