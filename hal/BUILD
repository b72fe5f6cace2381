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
        "hardware_settings.h",
        "memory_settings.h",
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

cc_library(
    name = "text",
    srcs = ["text.cc"],
    hdrs = ["text.h"],
    visibility = DESCRIPTION_USERS,
    deps = ["//third_party:absl"],
)

cc_library(
    name = "units",
    srcs = ["units.cc"],
    hdrs = ["units.h"],
    visibility = DESCRIPTION_USERS,
    deps = [
        ":text",
        ":time",
        "//third_party:absl",
    ],
)

genrule(
    name = "presets",
    srcs = glob(["targets/*.toml"]),
    outs = ["presets.inc"],
    cmd = """
        for file in $(SRCS); do
          printf '{"%s", R"toml(%s\\n)toml"},\\n' "$$(basename $$file .toml)" "$$(cat $$file)"
        done > $@
    """,
)

filegroup(
    name = "preset_files",
    srcs = glob(["targets/*.toml"]),
    visibility = ["//:__pkg__"],
)

cc_library(
    name = "toml",
    hdrs = ["toml.h"],
    visibility = DESCRIPTION_USERS,
    deps = ["//third_party:tomlplusplus"],
)

cc_library(
    name = "target_loader",
    srcs = [
        "presets.inc",
        "target_loader.cc",
        "target_printer.cc",
    ] + glob(
        [
            "schema/*.cc",
            "schema/*.h",
        ],
        exclude = ["schema/*_test.cc"],
    ),
    hdrs = ["target_loader.h"],
    visibility = DESCRIPTION_USERS,
    deps = [
        ":csv",
        ":target",
        ":text",
        ":toml",
        ":units",
        "//third_party:absl",
        "//third_party:json",
    ],
)

cc_test(
    name = "text_test",
    size = "small",
    srcs = ["text_test.cc"],
    deps = [
        ":text",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "units_test",
    size = "small",
    srcs = ["units_test.cc"],
    deps = [
        ":units",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "target_loader_test",
    size = "small",
    srcs = [
        "schema/hardware_sections_test.cc",
        "target_loader_test.cc",
    ],
    deps = [
        ":target_loader",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "csv",
    srcs = ["csv.cc"],
    hdrs = ["csv.h"],
    visibility = DESCRIPTION_USERS,
    deps = [
        ":text",
        ":time",
        ":units",
        "//third_party:absl",
    ],
)
