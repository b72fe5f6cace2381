cc_library(
    name = "engine",
    srcs = ["histogram.cc"],
    hdrs = [
        "core.h",
        "core_set.h",
        "event_queue.h",
        "histogram.h",
        "indexed_heap.h",
        "time_gate.h",
    ],
    visibility = [
        "//hal:__subpackages__",
        "//osmodel:__subpackages__",
        "//shim:__subpackages__",
    ],
    deps = [
        "//hal:target",
        "//hal:time",
    ],
)

cc_test(
    name = "event_queue_test",
    size = "small",
    srcs = ["event_queue_test.cc"],
    deps = [
        ":engine",
        "//third_party:gtest_main",
    ],
)
