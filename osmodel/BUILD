package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "osmodel",
    srcs = glob(
        ["*.cc"],
        exclude = ["*_test.cc"],
    ),
    hdrs = glob(["*.h"]),
    deps = [
        "//hal:target",
        "//hal:time",
        "//hal/engine",
        "//hal/interrupts",
        "//hal/parts",
        "//third_party:absl",
    ],
)

cc_test(
    name = "interrupt_chain_test",
    size = "small",
    srcs = ["interrupt_chain_test.cc"],
    deps = [
        ":osmodel",
        "//hal/parts:test_bench",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "scheduling_test",
    size = "small",
    srcs = [
        "policies_test.cc",
        "schedules_test.cc",
        "time_management_test.cc",
    ],
    deps = [
        "//osmodel/testing",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "rules_test",
    size = "small",
    srcs = [
        "interval_timer_test.cc",
        "jobs_test.cc",
        "locks_test.cc",
        "signals_test.cc",
    ],
    deps = [
        "//osmodel/testing",
        "//third_party:gtest_main",
    ],
)
