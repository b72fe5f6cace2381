# What `rtshim search` and `rtshim headroom` ask of a program.

package(default_visibility = ["//cli:__subpackages__"])

# A question's time goes into its runs.
COPTS = ["-O1"]

cc_library(
    name = "frontier",
    srcs = ["frontier.cc"],
    hdrs = ["frontier.h"],
    copts = COPTS,
)

cc_library(
    name = "ladder",
    srcs = ["ladder.cc"],
    hdrs = ["ladder.h"],
    copts = COPTS,
    deps = ["//third_party:absl"],
)

cc_library(
    name = "range",
    srcs = ["range.cc"],
    hdrs = ["range.h"],
    copts = COPTS,
    deps = [
        ":ladder",
        "//base:status",
        "//base:text",
        "//base:units",
        "//cli/sweep:plan",
        "//target:loader",
        "//target/schema:document",
        "//target/schema:section",
        "//third_party:absl",
    ],
)

cc_library(
    name = "trial",
    srcs = ["trial.cc"],
    hdrs = ["trial.h"],
    copts = COPTS,
    deps = [
        "//base:status",
        "//base:units",
        "//base:verdict",
        "//cli:report",
        "//third_party:absl",
    ],
)

cc_library(
    name = "search",
    srcs = ["search.cc"],
    hdrs = ["search.h"],
    copts = COPTS,
    deps = [
        ":frontier",
        ":range",
        ":trial",
        "//base:status",
        "//third_party:absl",
    ],
)

cc_library(
    name = "headroom",
    srcs = ["headroom.cc"],
    hdrs = ["headroom.h"],
    copts = COPTS,
    deps = [
        ":frontier",
        ":ladder",
        ":trial",
        "//base:status",
        "//third_party:absl",
    ],
)

cc_library(
    name = "trial_runner",
    srcs = ["trial_runner.cc"],
    hdrs = ["trial_runner.h"],
    copts = COPTS,
    deps = [
        ":trial",
        "//base:status",
        "//cli:files",
        "//cli:program",
        "//cli/sweep:local",
        "//cli/sweep:plan",
        "//cli/sweep:progress",
        "//cli/sweep:result",
        "//cli/sweep:signals",
        "//cli/sweep:workspace",
        "//target:loader",
        "//third_party:absl",
    ],
)

cc_test(
    name = "ladder_test",
    size = "small",
    srcs = ["ladder_test.cc"],
    copts = ["-O0"],
    deps = [
        ":ladder",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "frontier_test",
    size = "small",
    srcs = ["frontier_test.cc"],
    copts = ["-O0"],
    deps = [
        ":frontier",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "range_test",
    size = "small",
    srcs = ["range_test.cc"],
    copts = ["-O0"],
    deps = [
        ":range",
        "//target:loader",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "search_test",
    size = "small",
    srcs = ["search_test.cc"],
    copts = ["-O0"],
    deps = [
        ":search",
        ":test_trials",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "headroom_test",
    size = "small",
    srcs = ["headroom_test.cc"],
    copts = ["-O0"],
    deps = [
        ":headroom",
        ":test_trials",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "trial_test",
    size = "small",
    srcs = ["trial_test.cc"],
    copts = ["-O0"],
    deps = [
        ":test_trials",
        ":trial",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "test_trials",
    testonly = True,
    hdrs = ["test_trials.h"],
    deps = [":trial"],
)
