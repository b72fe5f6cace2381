# Programs that spend most of their time in libraries. The fit of library costs never sees them.
filegroup(
    name = "sources",
    srcs = glob([
        "*.c",
        "*.cc",
        "*.h",
    ]),
    visibility = ["//visibility:public"],
)
