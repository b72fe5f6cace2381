# Written by tools/library_fit.
filegroup(
    name = "libraries",
    srcs = glob(["*.costs"]),
    visibility = ["//visibility:public"],
)
