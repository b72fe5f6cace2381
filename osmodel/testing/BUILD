package(default_visibility = [
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "bench",
    testonly = True,
    hdrs = ["bench.h"],
    deps = ["//osmodel/process:kernel"],
)

cc_library(
    name = "script",
    testonly = True,
    srcs = ["script.cc"],
    hdrs = ["script.h"],
    deps = [
        ":bench",
        "//osmodel/process:caller",
        "//osmodel/signals:delivery",
        "//osmodel/sync:wait_limit",
        "//third_party:absl",
    ],
)

cc_library(
    name = "simulation",
    testonly = True,
    srcs = ["simulation.cc"],
    hdrs = ["simulation.h"],
    deps = [
        ":periodic",
        ":task_set",
        "//base:time",
        "//osmodel/sched:dispatcher",
        "//osmodel/sched:observer",
        "//osmodel/sched:task",
        "//target",
    ],
)

cc_library(
    name = "task_set",
    testonly = True,
    hdrs = ["task_set.h"],
)

cc_library(
    name = "tick_scheduler",
    testonly = True,
    srcs = ["tick_scheduler.cc"],
    hdrs = ["tick_scheduler.h"],
    deps = [":task_set"],
)

cc_library(
    name = "periodic",
    testonly = True,
    hdrs = ["periodic.h"],
    deps = ["//osmodel/sched:dispatcher"],
)
