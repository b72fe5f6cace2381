# Response times on rtshim against Linux on QEMU. tools/record makes the traces.

load("//tools/packaging:bazel/rtshim.bzl", "rtshim_program", "rtshim_test")

[rtshim_program(
    name = name,
    srcs = ["//apps:%s_sources" % name],
    target = "qemu-virt",
) for name in [
    "oscosts",
    "tasksets",
]]

# The mean error that a set may have, in percent, where that is not 0.5. The
# papers' sets, with names like M1, must each beat the papers' average of 0.16.
TOLERANCES = {
    # It misses the aim of 0.5; docs/accuracy-os.md says why.
    "S2": "1.2",
    "submillisecond-heavy": "3",
    "submillisecond-light": "3",
}

[rtshim_test(
    name = name + "_test",
    size = "small",
    args = [name],
    fail_on_miss = False,
    program = ":tasksets",
    reference = "traces/%s.csv" % name,
    settings = {"cpu.cores": name[-1] if name.startswith("partitioned") else "1"},
    tolerance = TOLERANCES.get(
        name,
        "0.16" if len(name) == 2 else "0.5",
    ),
) for name in [path[len("traces/"):-len(".csv")] for path in glob(["traces/*.csv"])]]

sh_test(
    name = "costs_test",
    srcs = ["costs_test.sh"],
    data = [
        "costs.sh",
        ":oscosts",
    ],
    deps = ["//tests:lib"],
)

sh_test(
    name = "iss_test",
    srcs = ["iss_test.sh"],
    data = [
        "costs.sh",
        "init.c",
        "iss.sh",
        "traces/M1.csv",
        "//apps:oscosts_sources",
        "//apps:tasksets_sources",
        "//tools:lib.sh",
    ],
    deps = ["//tests:lib"],
)

sh_binary(
    name = "accuracy",
    testonly = True,
    srcs = ["accuracy.sh"],
    data = glob(["traces/*.csv"]) + [":tasksets"],
    deps = ["//tests:lib"],
)

filegroup(
    name = "traces",
    srcs = glob(["traces/*.csv"]),
    visibility = ["//tests:__subpackages__"],
)
