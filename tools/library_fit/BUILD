sh_binary(
    name = "library_fit",
    testonly = True,
    srcs = ["fit.sh"],
    data = [":solve"] + glob(["training/*"]),
    deps = ["//tests/counts:measure"],
)

cc_binary(
    name = "solve",
    srcs = ["solve.cc"],
    deps = ["//third_party:absl"],
)
