load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

runtime_library(
    name = "address_space",
    srcs = ["address_space.cc"],
    hdrs = ["address_space.h"],
    deps = [
        "//base:pages",
        "//hal/cache:access_list",
        "//hal/cache:tag_array",
    ],
)

cc_test(
    name = "address_space_test",
    size = "small",
    srcs = ["address_space_test.cc"],
    deps = [
        ":address_space",
        "//third_party:gtest_main",
    ],
)

runtime_library(
    name = "memory_system",
    srcs = ["memory_system.cc"],
    hdrs = ["memory_system.h"],
    deps = [
        ":recording",
        ":target_image",
        "//annotate/abi",
        "//hal/cache:committer",
        "//osmodel/sched:dispatcher",
    ],
)

cc_library(
    name = "recording",
    hdrs = ["recording.h"],
    deps = [
        "//annotate/abi",
        "//hal/cache:access_list",
    ],
)

runtime_library(
    name = "target_image",
    srcs = ["target_image.cc"],
    hdrs = ["target_image.h"],
    deps = [
        ":address_space",
        "//annotate/abi",
    ],
)
