package(default_visibility = ["//annotate:users"])

cc_library(
    name = "invocation",
    srcs = [
        "invocation.cc",
        "response_files.cc",
    ],
    hdrs = [
        "invocation.h",
        "response_files.h",
    ],
    deps = [
        "//annotate/compiler:options",
        "//base:status",
        "//third_party:absl",
    ],
)

cc_binary(
    name = "rtshim-cc",
    srcs = ["main.cc"],
    deps = [
        ":invocation",
        "//annotate/binary:process",
        "//annotate/binary:target_objects",
        "//annotate/isa",
        "//annotate/pipeline",
        "//base:status",
        "//target:loader",
        "//third_party:absl",
    ],
)

# The same program: it goes by its name.
genrule(
    name = "cxx",
    srcs = [":rtshim-cc"],
    outs = ["rtshim-c++"],
    cmd = "cp $< $@",
    executable = True,
)
