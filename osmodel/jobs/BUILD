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
        ":aim",
        ":pacing",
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
        "//base:verdict",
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

runtime_library(
    name = "pacing",
    srcs = [
        "breaks.cc",
        "hidden_loops.cc",
        "last_round.cc",
        "late_rounds.cc",
        "pacing.cc",
        "plain_loop.cc",
        "rehearsing.cc",
    ],
    hdrs = ["pacing.h"],
    deps = [
        ":backlog",
        ":chains",
        ":loops",
        ":readings",
        ":rehearsal",
        ":untimed",
        "//base:time",
        "//base:verdict",
        "//osmodel/sched:dispatcher",
    ],
)

cc_library(
    name = "aim",
    hdrs = ["aim.h"],
    deps = ["//base:time"],
)

runtime_library(
    name = "backlog",
    srcs = ["backlog.cc"],
    hdrs = ["backlog.h"],
    deps = [
        ":chains",
        "//base:time",
    ],
)

runtime_library(
    name = "chains",
    srcs = ["chains.cc"],
    hdrs = ["chains.h"],
    deps = [
        ":jobs",
        ":untimed",
        ":usage",
        "//base:time",
        "//osmodel/sched:dispatcher",
        "//target:chain_settings",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "events",
    srcs = ["events.cc"],
    hdrs = ["events.h"],
    deps = [
        ":job_boundaries",
        "//osmodel/process:caller",
    ],
)

runtime_library(
    name = "grid",
    srcs = ["grid.cc"],
    hdrs = ["grid.h"],
    deps = [
        ":aim",
        "//base:time",
    ],
)

runtime_library(
    name = "guarded_queue",
    srcs = ["guarded_queue.cc"],
    hdrs = ["guarded_queue.h"],
    deps = [
        ":aim",
        ":backlog",
        "//base:time",
        "//osmodel/sched:task",
    ],
)

runtime_library(
    name = "judgement",
    srcs = ["judgement.cc"],
    hdrs = ["judgement.h"],
    deps = [
        ":jobs",
        "//base:demangle",
        "//base:text",
        "//base:verdict",
        "//osmodel/process:kernel",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "loops",
    srcs = ["loops.cc"],
    hdrs = ["loops.h"],
    deps = [
        ":aim",
        ":grid",
        ":jobs",
        ":untimed",
        ":usage",
        "//base:time",
    ],
)

runtime_library(
    name = "queues",
    srcs = ["queues.cc"],
    hdrs = ["queues.h"],
    deps = [
        ":backlog",
        ":guarded_queue",
        "//osmodel/sched:wait_key",
    ],
)

runtime_library(
    name = "readings",
    srcs = ["readings.cc"],
    hdrs = ["readings.h"],
    deps = [
        ":aim",
        "//base:time",
    ],
)

cc_library(
    name = "rehearsal",
    hdrs = ["rehearsal.h"],
    deps = [":aim"],
)

runtime_library(
    name = "signal_jobs",
    srcs = ["signal_jobs.cc"],
    hdrs = ["signal_jobs.h"],
    deps = [
        ":aim",
        ":events",
        ":job_boundaries",
        "//osmodel/process:caller",
        "//osmodel/signals:signal",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "untimed",
    srcs = ["untimed.cc"],
    hdrs = ["untimed.h"],
    deps = [
        "//base:time",
        "//base:verdict",
        "//osmodel/sched:dispatcher",
    ],
)

cc_library(
    name = "usage",
    hdrs = ["usage.h"],
    deps = [
        "//base:time",
        "//osmodel/sched:task",
    ],
)

cc_test(
    name = "backlog_test",
    size = "small",
    srcs = ["backlog_test.cc"],
    deps = [
        ":backlog",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "chains_test",
    size = "small",
    srcs = ["chains_test.cc"],
    deps = [
        ":chains",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "grid_test",
    size = "small",
    srcs = ["grid_test.cc"],
    deps = [
        ":grid",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "guarded_queue_test",
    size = "small",
    srcs = ["guarded_queue_test.cc"],
    deps = [
        ":guarded_queue",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "judgement_test",
    size = "small",
    srcs = ["judgement_test.cc"],
    deps = [
        ":judgement",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "loops_test",
    size = "small",
    srcs = ["loops_test.cc"],
    deps = [
        ":loops",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "pacing_test",
    size = "small",
    srcs = ["pacing_test.cc"],
    deps = [
        ":pacing",
        "//osmodel/sync:semaphore",
        "//osmodel/testing:script",
        "//osmodel/timers:sleep",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "queues_test",
    size = "small",
    srcs = ["queues_test.cc"],
    deps = [
        ":queues",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "readings_test",
    size = "small",
    srcs = ["readings_test.cc"],
    deps = [
        ":readings",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "untimed_test",
    size = "small",
    srcs = ["untimed_test.cc"],
    deps = [
        ":untimed",
        "//osmodel/testing:bench",
        "//third_party:gtest_main",
    ],
)
