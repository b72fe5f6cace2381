package(default_visibility = ["//annotate:users"])

cc_binary(
    name = "rtshim-cc",
    srcs = ["main.cc"],
    deps = [
        ":invocation",
        ":response_files",
        "//annotate/binary:process",
        "//annotate/binary:target_objects",
        "//annotate/isa",
        "//annotate/pipeline:core_table",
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

cc_library(
    name = "invocation",
    srcs = ["invocation.cc"],
    hdrs = ["invocation.h"],
    deps = [
        "//annotate/compiler:options",
        "//base:status",
        "//third_party:absl",
    ],
)

cc_library(
    name = "response_files",
    srcs = ["response_files.cc"],
    hdrs = ["response_files.h"],
    deps = [
        "//base:status",
        "//third_party:absl",
    ],
)

cc_test(
    name = "invocation_test",
    size = "small",
    srcs = ["invocation_test.cc"],
    deps = [
        ":invocation",
        "//third_party:absl",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "response_files_test",
    size = "small",
    srcs = ["response_files_test.cc"],
    deps = [
        ":response_files",
        "//annotate/binary:process",
        "//third_party:gtest_main",
    ],
)
