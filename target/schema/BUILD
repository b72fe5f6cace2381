package(default_visibility = ["//visibility:public"])

cc_library(
    name = "section",
    srcs = [
        "cache_section.cc",
        "chains_section.cc",
        "cpu_section.cc",
        "devices_section.cc",
        "interrupts_section.cc",
        "library_section.cc",
        "memory_section.cc",
        "os_costs_section.cc",
        "os_section.cc",
        "resources_section.cc",
        "sim_section.cc",
        "threads_section.cc",
    ],
    hdrs = ["section.h"],
    deps = [
        ":document",
        ":field",
        ":hardware_fields",
        "//base:pages",
        "//base:status",
        "//base:text",
        "//base:units",
        "//target",
        "//target:work_factor",
        "//third_party:absl",
    ],
)

cc_library(
    name = "builder",
    srcs = ["builder.cc"],
    hdrs = ["builder.h"],
    deps = [
        ":document",
        ":section",
        "//base:status",
        "//base:text",
        "//target",
        "//third_party:absl",
    ],
)

cc_library(
    name = "document",
    srcs = ["document.cc"],
    hdrs = ["document.h"],
    deps = [
        "//base:status",
        "//base:text",
        "//base:toml",
        "//third_party:absl",
    ],
)

cc_library(
    name = "field",
    srcs = ["field.cc"],
    hdrs = ["field.h"],
    deps = [
        "//base:status",
        "//base:text",
        "//base:time",
        "//base:units",
        "//target",
        "//third_party:absl",
    ],
)

cc_library(
    name = "hardware_fields",
    srcs = ["hardware_fields.cc"],
    hdrs = ["hardware_fields.h"],
    deps = [
        ":document",
        ":field",
        "//base:csv",
        "//base:status",
        "//base:text",
        "//base:units",
        "//target:hardware_settings",
        "//third_party:absl",
    ],
)

cc_test(
    name = "hardware_sections_test",
    size = "small",
    srcs = ["hardware_sections_test.cc"],
    deps = [
        "//target:loader",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "chains_section_test",
    size = "small",
    srcs = ["chains_section_test.cc"],
    deps = [
        "//target:loader",
        "//third_party:gtest_main",
    ],
)
