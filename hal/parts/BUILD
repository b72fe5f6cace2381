package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "system_call",
    hdrs = ["system_call.h"],
)

cc_library(
    name = "parts",
    srcs = [
        "arrivals.cc",
        "files.cc",
        "probes.cc",
        "random.cc",
        "timeline.cc",
    ],
    hdrs = [
        "arrivals.h",
        "files.h",
        "probes.h",
        "random.h",
        "surroundings.h",
        "timeline.h",
    ],
    deps = [
        ":system_call",
        "//hal:target",
        "//hal:time",
        "//hal/engine",
        "//third_party:absl",
    ],
)

cc_library(
    name = "test_bench",
    testonly = True,
    hdrs = ["test_bench.h"],
    deps = [
        ":parts",
        "//hal:target_loader",
        "//hal:units",
    ],
)

cc_test(
    name = "parts_test",
    size = "small",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":test_bench",
        "//third_party:gtest_main",
    ],
)
