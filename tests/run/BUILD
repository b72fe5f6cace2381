# Whole runs, judged by their summaries and reports.

[sh_test(
    name = script[:-len(".sh")],
    srcs = [script],
    data = glob(["*.c*"]) + [
        "//:docs/replaced-calls.md",
        "//apps:sources",
        "//shim:replaced_calls.def",
        "//tests/posix:headers",
        "//tests/speed:programs",
        "//tools:list-replaced-calls",
    ],
    deps = [":lib"],
) for script in glob(["*_test.sh"])]

sh_library(
    name = "lib",
    testonly = True,
    srcs = ["lib.sh"],
    visibility = ["//tests/verdict:__pkg__"],
    deps = ["//tests:lib"],
)
