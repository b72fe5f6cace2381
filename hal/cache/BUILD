load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

runtime_library(
    name = "hierarchy",
    srcs = [
        "coherence.cc",
        "hierarchy.cc",
        "topology.cc",
    ],
    hdrs = ["hierarchy.h"],
    deps = [
        ":bus",
        ":counters",
        ":l1_hit_filter",
        ":prefetcher",
        ":tag_array",
        "//base:time",
        "//target",
    ],
)

cc_library(
    name = "access_list",
    hdrs = ["access_list.h"],
    deps = [
        ":counters",
        ":l1_hit_filter",
        "//base:time",
        "//target:work_factor",
    ],
)

cc_library(
    name = "bus",
    hdrs = ["bus.h"],
    deps = [
        "//base:time",
        "//target:memory_settings",
        "//target:work_factor",
    ],
)

runtime_library(
    name = "committer",
    srcs = ["committer.cc"],
    hdrs = ["committer.h"],
    deps = [
        ":access_list",
        ":hierarchy",
        "//base:time",
        "//target",
    ],
)

cc_test(
    name = "committer_test",
    size = "small",
    srcs = ["committer_test.cc"],
    deps = [
        ":committer",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "counters",
    hdrs = ["counters.h"],
    deps = [
        "//base:time",
        "//target:memory_settings",
    ],
)

runtime_library(
    name = "energy",
    srcs = ["energy.cc"],
    hdrs = ["energy.h"],
    deps = [
        ":hierarchy",
        "//base:time",
        "//target",
    ],
)

cc_test(
    name = "hierarchy_test",
    size = "small",
    srcs = ["hierarchy_test.cc"],
    deps = [
        ":energy",
        ":hierarchy",
        "//target:loader",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "l1_hit_filter",
    hdrs = ["l1_hit_filter.h"],
    deps = [":tag_array"],
)

cc_library(
    name = "prefetcher",
    hdrs = ["prefetcher.h"],
    deps = [":tag_array"],
)

runtime_library(
    name = "tag_array",
    srcs = ["tag_array.cc"],
    hdrs = ["tag_array.h"],
    deps = ["//target:memory_settings"],
)
