package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

# The description of a target is also open to the offline tools.
DESCRIPTION_USERS = ["//visibility:public"]

cc_library(
    name = "time",
    hdrs = ["time.h"],
    visibility = DESCRIPTION_USERS,
)

cc_library(
    name = "target",
    hdrs = [
        "os_settings.h",
        "target.h",
    ],
    visibility = DESCRIPTION_USERS,
    deps = [":time"],
)

cc_test(
    name = "time_test",
    size = "small",
    srcs = ["time_test.cc"],
    deps = [
        ":time",
        "//third_party:absl",
        "//third_party:gtest_main",
    ],
)
