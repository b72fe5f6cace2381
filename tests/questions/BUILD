sh_library(
    name = "lib",
    testonly = True,
    srcs = ["lib.sh"],
    data = [
        "tasks.c",
        "work.c",
        "//apps:common_sources",
    ],
    deps = ["//tests:lib"],
)

[sh_test(
    name = name + "_test",
    size = "small",
    srcs = [name + "_test.sh"],
    data = data,
    deps = [":lib"],
) for name, data in {
    "compare": ["//tests/released:500ea53/stored/marks.report.json"],
    "headroom": [],
    "search": [],
    "work_factor": [],
}.items()]
