sh_test(
    name = "bad_input_test",
    size = "small",
    srcs = ["bad_input_test.sh"],
    deps = ["//tests:lib"],
)

sh_test(
    name = "targets_test",
    size = "small",
    srcs = ["targets_test.sh"],
    data = ["//:docs/targets.md"],
    deps = ["//tests:lib"],
)

sh_test(
    name = "compare_test",
    size = "small",
    srcs = ["compare_test.sh"],
    deps = ["//tests:lib"],
)
