package(default_visibility = ["//visibility:public"])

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
