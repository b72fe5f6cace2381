# What a user sees when a program goes wrong.

sh_library(
    name = "modes",
    testonly = True,
    srcs = ["modes.sh"],
    data = glob(["*.c"]) + ["//tests/posix:headers"],
    deps = ["//tests:lib"],
)

[
    sh_test(
        name = script[:-len(".sh")],
        srcs = [script],
        deps = [":modes"],
    )
    for script in glob(["*_test.sh"])
]
