load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

runtime_library(
    name = "job_boundaries",
    srcs = ["job_boundaries.cc"],
    hdrs = ["job_boundaries.h"],
    deps = [
        "//base:time",
        "//osmodel/process:caller",
        "//osmodel/process:thread",
        "//osmodel/signals:signal",
    ],
)

runtime_library(
    name = "jobs",
    srcs = ["jobs.cc"],
    hdrs = ["jobs.h"],
    deps = [
        "//base:time",
        "//hal/engine:histogram",
        "//osmodel/sched:policy",
    ],
)

cc_test(
    name = "jobs_test",
    size = "small",
    srcs = ["jobs_test.cc"],
    deps = [
        ":jobs",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)
