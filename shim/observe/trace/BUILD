load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "chrome_trace",
    srcs = ["chrome_trace.cc"],
    hdrs = ["chrome_trace.h"],
    deps = [
        ":names",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "names",
    srcs = ["names.cc"],
    hdrs = ["names.h"],
    deps = [
        ":worst_jobs",
        "//base:text",
        "//base:units",
        "//osmodel/sched:dispatcher",
        "//osmodel/sched:task",
        "//osmodel/sched:wait_key",
        "//third_party:absl",
        "//third_party:json",
    ],
)

runtime_library(
    name = "page_data",
    srcs = ["page_data.cc"],
    hdrs = ["page_data.h"],
    deps = [
        ":names",
        "//third_party:absl",
        "//third_party:json",
    ],
)

cc_library(
    name = "progress",
    hdrs = ["progress.h"],
    deps = [
        "//base:time",
        "//base/host:call",
        "//base/host:clock",
        "//base/host:output_file",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "recorder",
    srcs = ["recorder.cc"],
    hdrs = ["recorder.h"],
    deps = [
        ":chrome_trace",
        ":job_trace",
        ":page_data",
        ":progress",
        ":trace_file",
        "//base/host:call",
        "//shim/simulation",
        "//third_party:absl",
        "//third_party:json",
    ],
)

runtime_library(
    name = "span_tracker",
    srcs = ["span_tracker.cc"],
    hdrs = ["span_tracker.h"],
    deps = [
        "//osmodel/sched:dispatcher",
        "//osmodel/sync:read_write_lock",
    ],
)

runtime_library(
    name = "trace_file",
    srcs = ["trace_file.cc"],
    hdrs = ["trace_file.h"],
    deps = [
        "//base/host:call",
        "//base/host:output_file",
        "//base/host:process",
    ],
)

cc_test(
    name = "trace_test",
    size = "small",
    srcs = ["trace_test.cc"],
    deps = [
        ":chrome_trace",
        "//hal/engine:test_bench",
        "//osmodel/testing:periodic",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "worst_jobs",
    srcs = ["worst_jobs.cc"],
    hdrs = ["worst_jobs.h"],
    deps = [
        ":span_tracker",
        "//base:time",
        "//hal/core:core_set",
        "//osmodel/sched:task",
        "//osmodel/sched:wait_key",
    ],
)

runtime_library(
    name = "job_trace",
    srcs = ["job_trace.cc"],
    hdrs = ["job_trace.h"],
    deps = [
        ":names",
        ":span_tracker",
        "//third_party:absl",
    ],
)
