# Response times on rtshim against Linux on QEMU. tools/record makes the traces.

load("//packaging:bazel/rtshim.bzl", "rtshim_program", "rtshim_test")

[rtshim_program(
    name = name,
    srcs = ["//apps:%s_sources" % name],
    tags = ["manual"],
    target = "qemu-virt",
) for name in [
    "oscosts",
    "tasksets",
]]

# The mean error that each set may have, in percent. The papers' sets must each
# beat the papers' average.
TOLERANCES = {
    "deadline": "0.5",
    "deadline-overrun": "0.5",
    "inheritance": "0.5",
    "partitioned-2": "0.5",
    "partitioned-4": "0.5",
    "producer-consumer": "0.5",
    "round-robin": "0.5",
    "signals": "0.5",
    "submillisecond-heavy": "3",
    "submillisecond-light": "3",
    "timers": "0.5",
}

[rtshim_test(
    name = name + "_test",
    size = "small",
    args = [name],
    fail_on_miss = False,
    program = ":tasksets",
    reference = "traces/%s.csv" % name,
    settings = {"cpu.cores": name[-1] if name.startswith("partitioned") else "1"},
    tags = ["manual"],
    tolerance = TOLERANCES.get(name, "0.16"),
) for name in [path[len("traces/"):-len(".csv")] for path in glob(["traces/*.csv"])]]

sh_test(
    name = "costs_test",
    srcs = ["costs_test.sh"],
    data = [
        "costs.sh",
        ":oscosts",
    ],
    tags = ["manual"],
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
    tags = ["manual"],
    deps = ["//tests:lib"],
)

sh_binary(
    name = "accuracy",
    testonly = True,
    srcs = ["accuracy.sh"],
    data = glob(["traces/*.csv"]) + [":tasksets"],
    tags = ["manual"],
    deps = ["//tests:lib"],
)

filegroup(
    name = "traces",
    srcs = glob(["traces/*.csv"]),
    visibility = ["//tests:__subpackages__"],
)
