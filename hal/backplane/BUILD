load("//tools:version.bzl", "VERSION")

package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

# Without Abseil: it also goes into users' SystemC models.
cc_library(
    name = "member",
    srcs = [
        "cost_model.cc",
        "keeper.cc",
        "member.cc",
        "segment.cc",
    ],
    hdrs = [
        "cost_model.h",
        "member.h",
        "message.h",
        "segment.h",
    ],
    copts = ["-fvisibility=hidden"],
    deps = [
        "//hal:target",
        "//hal:time",
        "//hal/parts:system_call",
    ],
)

cc_library(
    name = "port",
    srcs = ["port.cc"],
    hdrs = ["port.h"],
    deps = [
        ":member",
        "//hal/engine",
        "//hal/parts",
        "//hal/parts:system_call",
        "//third_party:absl",
    ],
)

cc_binary(
    name = "librtshim-backplane.so",
    srcs = ["link.cc"],
    copts = ["-fvisibility=hidden"],
    linkopts = ["-Wl,-soname,librtshim-backplane.so"],
    linkshared = True,
    visibility = ["//:__pkg__"],
    deps = [
        ":member",
        "//hal/include:backplane",
    ],
)

genrule(
    name = "pkg_config",
    srcs = ["rtshim-systemc.pc.in"],
    outs = ["rtshim-systemc.pc"],
    cmd = "sed s/@VERSION@/%s/ $< > $@" % VERSION,
    visibility = ["//:__pkg__"],
)

cc_test(
    name = "backplane_test",
    size = "small",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":member",
        "//third_party:gtest_main",
    ],
)
