cc_library(
    name = "parsers",
    srcs = ["parsers.cc"],
    hdrs = ["parsers.h"],
    deps = [
        "//annotate/binary:listing",
        "//base:text",
        "//base:units",
        "//cli:job_trace",
        "//cli:program",
        "//target:loader",
    ],
)

cc_binary(
    name = "fuzzer",
    srcs = ["fuzzer.cc"],
    linkopts = ["-fsanitize=fuzzer"],
    tags = ["manual"],
    deps = [":parsers"],
)

cc_test(
    name = "cases_test",
    size = "small",
    srcs = ["cases_test.cc"],
    data = glob(["cases/*/*"]),
    deps = [
        ":parsers",
        "//cli:files",
        "//third_party:gtest_main",
    ],
)
