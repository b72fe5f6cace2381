package(default_visibility = ["//visibility:public"])

cc_library(
    name = "call",
    srcs = [
        "call.cc",
        "call_x86_64.S",
    ],
    hdrs = ["call.h"],
)

cc_library(
    name = "files",
    srcs = ["files.cc"],
    hdrs = ["files.h"],
    deps = [
        ":call",
        ":output_file",
        "//base:status",
    ],
)

cc_library(
    name = "hidden_child",
    srcs = ["hidden_child.cc"],
    hdrs = ["hidden_child.h"],
    deps = [
        ":call",
        ":process",
    ],
)

cc_test(
    name = "hidden_child_test",
    size = "small",
    srcs = ["hidden_child_test.cc"],
    deps = [
        ":hidden_child",
        ":memory",
        ":process",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "memory",
    srcs = ["memory.cc"],
    hdrs = ["memory.h"],
    deps = [
        ":call",
        ":output_file",
        ":process",
    ],
)

cc_library(
    name = "output_file",
    srcs = ["output_file.cc"],
    hdrs = ["output_file.h"],
    deps = [
        ":call",
        ":process",
    ],
)

cc_test(
    name = "output_file_test",
    size = "small",
    srcs = ["output_file_test.cc"],
    deps = [
        ":output_file",
        "//base:text",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "process",
    srcs = ["process.cc"],
    hdrs = ["process.h"],
    deps = [":call"],
)

cc_library(
    name = "shared_file",
    srcs = ["shared_file.cc"],
    hdrs = ["shared_file.h"],
    deps = [":call"],
)

cc_library(
    name = "clock",
    srcs = ["clock.cc"],
    hdrs = ["clock.h"],
    deps = [":call"],
)

cc_library(
    name = "environment",
    hdrs = ["environment.h"],
)

cc_library(
    name = "probe",
    srcs = [
        "probe.cc",
        "probe_x86_64.S",
    ],
    hdrs = ["probe.h"],
    deps = ["//base:pages"],
)

cc_test(
    name = "probe_test",
    size = "small",
    srcs = ["probe_test.cc"],
    deps = [
        ":probe",
        "//third_party:gtest_main",
    ],
)
