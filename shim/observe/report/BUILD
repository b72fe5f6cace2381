load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "code_summary",
    srcs = ["code_summary.cc"],
    hdrs = ["code_summary.h"],
    deps = [
        ":table",
        "//base:demangle",
        "//base:units",
        "//shim/observe:profile",
        "//shim/simulation:executor",
        "//target",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "figures",
    srcs = ["figures.cc"],
    hdrs = ["figures.h"],
    deps = [
        ":memory_figures",
        "//shim/observe:profile",
        "//shim/observe/trace:recorder",
    ],
)

runtime_library(
    name = "hardware_summary",
    srcs = ["hardware_summary.cc"],
    hdrs = ["hardware_summary.h"],
    deps = [
        ":table",
        "//base:units",
        "//shim/simulation:platform",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "json",
    srcs = ["json.cc"],
    hdrs = ["json.h"],
    deps = [
        ":chain_stages",
        ":figures",
        ":memory_json",
        ":verdict_text",
        "//base/host:call",
        "//target:loader",
        "//third_party:json",
    ],
)

runtime_library(
    name = "memory_figures",
    srcs = ["memory_figures.cc"],
    hdrs = ["memory_figures.h"],
    deps = [
        "//base:demangle",
        "//base:time",
        "//hal/cache:counters",
        "//hal/cache:energy",
        "//hal/cache:hierarchy",
        "//shim/simulation",
        "//target:memory_settings",
    ],
)

runtime_library(
    name = "memory_json",
    srcs = ["memory_json.cc"],
    hdrs = ["memory_json.h"],
    deps = [
        ":memory_figures",
        "//osmodel/process:thread",
        "//shim/simulation/memory:memory_system",
        "//third_party:json",
    ],
)

runtime_library(
    name = "memory_summary",
    srcs = ["memory_summary.cc"],
    hdrs = ["memory_summary.h"],
    deps = [
        ":memory_figures",
        ":table",
        "//base:units",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "report",
    srcs = ["report.cc"],
    hdrs = ["report.h"],
    deps = [
        ":json",
        ":junit",
        ":summary",
        "//shim/observe/trace:recorder",
        "//shim/simulation",
        "//shim/simulation:ending",
        "//third_party:absl",
        "//third_party:json",
    ],
)

runtime_library(
    name = "summary",
    srcs = ["summary.cc"],
    hdrs = ["summary.h"],
    deps = [
        ":chain_stages",
        ":code_summary",
        ":figures",
        ":hardware_summary",
        ":memory_summary",
        ":table",
        ":verdict_text",
        "//base:units",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "table",
    srcs = ["table.cc"],
    hdrs = ["table.h"],
    deps = ["//third_party:absl"],
)

cc_test(
    name = "table_test",
    size = "small",
    srcs = ["table_test.cc"],
    deps = [
        ":table",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "chain_stages",
    srcs = ["chain_stages.cc"],
    hdrs = ["chain_stages.h"],
    deps = [
        "//base:units",
        "//osmodel/jobs:chains",
        "//shim/simulation",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "junit",
    srcs = ["junit.cc"],
    hdrs = ["junit.h"],
    deps = [
        ":verdict_text",
        "//base:text",
        "//base:time",
        "//osmodel/jobs:judgement",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "verdict_text",
    srcs = ["verdict_text.cc"],
    hdrs = ["verdict_text.h"],
    deps = [
        "//base:units",
        "//osmodel/jobs:judgement",
        "//third_party:absl",
    ],
)

cc_test(
    name = "junit_test",
    size = "small",
    srcs = ["junit_test.cc"],
    deps = [
        ":junit",
        "//third_party:gtest_main",
    ],
)
