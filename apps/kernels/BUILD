# Single-threaded programs of different character, for instruction counts and speed.
filegroup(
    name = "sources",
    srcs = glob([
        "*.c",
        "*.cc",
        "*.h",
    ]),
    visibility = ["//visibility:public"],
)
