# What was written for or stored by each release works with today's build.
# docs/compatibility.md says how to add a release.

RELEASES = [path[:-len("/use.sh")] for path in glob(["*/use.sh"])]

[sh_test(
    name = release + "_test",
    srcs = ["release_test.sh"],
    args = [release],
    data = ["lib.sh"] + glob([release + "/**"]),
    deps = ["//tests:lib"],
) for release in RELEASES]

[sh_test(
    name = release + "_build_systems_test",
    srcs = ["//tests/docs:page_test.sh"],
    args = ["tests/released/%s/build-systems.md" % release],
    data = [
        release + "/build-systems.md",
        "//:WORKSPACE",
    ],
    deps = ["//tests:lib"],
) for release in RELEASES]

exports_files(glob(["*/stored/*.report.json"]))
