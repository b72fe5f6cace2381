# The manual's commands work as printed.

[sh_test(
    name = page + "_test",
    srcs = ["page_test.sh"],
    args = ["docs/%s.md" % page],
    data = [
        "//:WORKSPACE",
        "//:docs/%s.md" % page,
    ],
    deps = ["//tests:lib"],
) for page in [
    "build-systems",
    "tutorial",
]]

exports_files(["page_test.sh"])
