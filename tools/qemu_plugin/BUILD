package(default_visibility = ["//visibility:public"])

cc_library(
    name = "api",
    hdrs = ["plugin_api.h"],
)

cc_binary(
    name = "libcount.so",
    srcs = [
        "count.cc",
        "plugin_api.h",
    ],
    linkshared = True,
)

cc_binary(
    name = "libcaches.so",
    srcs = [
        "caches.cc",
        "plugin_api.h",
    ],
    linkshared = True,
)
