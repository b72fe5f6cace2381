# Jobs, chains and verdicts of whole runs.

[sh_test(
    name = script[:-len(".sh")],
    srcs = [script],
    data = glob(["*.c*"]) + [
        "lib.sh",
        "//apps:common_sources",
    ],
    deps = ["//tests/run:lib"],
) for script in glob(["*_test.sh"])]
