package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "arrivals",
    srcs = ["arrivals.cc"],
    hdrs = ["arrivals.h"],
    deps = [
        ":random",
        ":timeline",
        "//base:time",
        "//target:hardware_settings",
    ],
)

cc_test(
    name = "arrivals_test",
    size = "small",
    srcs = ["arrivals_test.cc"],
    deps = [
        ":arrivals",
        ":test_bench",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "event_queue",
    hdrs = ["event_queue.h"],
    deps = [
        ":indexed_heap",
        "//base:time",
    ],
)

cc_test(
    name = "event_queue_test",
    size = "small",
    srcs = ["event_queue_test.cc"],
    deps = [
        ":event_queue",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "histogram",
    srcs = ["histogram.cc"],
    hdrs = ["histogram.h"],
    deps = ["//base:time"],
)

cc_library(
    name = "indexed_heap",
    hdrs = ["indexed_heap.h"],
)

cc_library(
    name = "probes",
    srcs = ["probes.cc"],
    hdrs = ["probes.h"],
    deps = [
        ":histogram",
        ":timeline",
        "//base:status",
        "//base:time",
        "//base/host:files",
        "//target:hardware_settings",
        "//third_party:absl",
    ],
)

cc_test(
    name = "probes_test",
    size = "small",
    srcs = ["probes_test.cc"],
    deps = [
        ":probes",
        ":test_bench",
        "//base:text",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "random",
    srcs = ["random.cc"],
    hdrs = ["random.h"],
    deps = [
        "//base:time",
        "//target:hardware_settings",
    ],
)

cc_library(
    name = "surroundings",
    hdrs = ["surroundings.h"],
    deps = [
        ":event_queue",
        ":probes",
        ":timeline",
        "//base:time",
        "//target",
        "//target:hardware_settings",
    ],
)

cc_library(
    name = "test_bench",
    testonly = True,
    hdrs = ["test_bench.h"],
    deps = [
        ":surroundings",
        "//base:units",
        "//target:loader",
    ],
)

cc_library(
    name = "time_gate",
    hdrs = ["time_gate.h"],
    deps = ["//base:time"],
)

cc_library(
    name = "timeline",
    srcs = ["timeline.cc"],
    hdrs = ["timeline.h"],
    deps = [
        ":event_queue",
        "//base:time",
    ],
)
