package(default_visibility = ["//shim:__subpackages__"])

# What needs only the OS model, and so runs in a unit test.
cc_library(
    name = "trace",
    srcs = [
        "chrome_trace.cc",
        "names.cc",
        "page_data.cc",
        "span_tracker.cc",
        "worst_jobs.cc",
    ],
    hdrs = [
        "chrome_trace.h",
        "names.h",
        "page_data.h",
        "span_tracker.h",
        "worst_jobs.h",
    ],
    deps = [
        "//base:text",
        "//base:units",
        "//osmodel",
        "//third_party:absl",
    ],
)

cc_library(
    name = "recorder",
    srcs = [
        "progress.h",
        "recorder.cc",
        "trace_file.cc",
    ],
    hdrs = [
        "recorder.h",
        "trace_file.h",
    ],
    deps = [
        ":trace",
        "//base:time",
        "//shim/host",
        "//shim/runtime",
        "//third_party:absl",
    ],
)

cc_test(
    name = "trace_test",
    size = "small",
    srcs = ["trace_test.cc"],
    deps = [
        ":trace",
        "//hal/engine:test_bench",
        "//third_party:gtest_main",
    ],
)
