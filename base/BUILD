package(default_visibility = ["//visibility:public"])

cc_library(
    name = "csv",
    srcs = ["csv.cc"],
    hdrs = ["csv.h"],
    deps = [
        ":status",
        ":text",
        ":time",
        ":units",
        "//third_party:absl",
    ],
)

cc_library(
    name = "status",
    hdrs = ["status.h"],
)

cc_test(
    name = "status_test",
    size = "small",
    srcs = ["status_test.cc"],
    deps = [
        ":status",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "text",
    srcs = ["text.cc"],
    hdrs = ["text.h"],
    deps = [
        ":status",
        "//third_party:absl",
    ],
)

cc_test(
    name = "text_test",
    size = "small",
    srcs = ["text_test.cc"],
    deps = [
        ":text",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "time",
    hdrs = ["time.h"],
)

cc_test(
    name = "time_test",
    size = "small",
    srcs = ["time_test.cc"],
    deps = [
        ":time",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "toml",
    hdrs = ["toml.h"],
    deps = ["//third_party:tomlplusplus"],
)

cc_library(
    name = "units",
    srcs = ["units.cc"],
    hdrs = ["units.h"],
    deps = [
        ":status",
        ":text",
        ":time",
        "//third_party:absl",
    ],
)

cc_test(
    name = "units_test",
    size = "small",
    srcs = ["units_test.cc"],
    deps = [
        ":units",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "demangle",
    srcs = ["demangle.cc"],
    hdrs = ["demangle.h"],
    deps = ["//third_party:absl"],
)

cc_library(
    name = "pages",
    hdrs = ["pages.h"],
)

cc_test(
    name = "pages_test",
    size = "small",
    srcs = ["pages_test.cc"],
    deps = [
        ":pages",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "output_name",
    hdrs = ["output_name.h"],
    deps = ["//third_party:absl"],
)

cc_library(
    name = "verdict",
    srcs = ["verdict.cc"],
    hdrs = ["verdict.h"],
    deps = [
        ":status",
        ":text",
        "//third_party:absl",
    ],
)

cc_test(
    name = "output_name_test",
    size = "small",
    srcs = ["output_name_test.cc"],
    deps = [
        ":output_name",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "verdict_test",
    size = "small",
    srcs = ["verdict_test.cc"],
    deps = [
        ":verdict",
        "//third_party:gtest_main",
    ],
)
