load("//tools:version.bzl", "VERSION")

package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "segment",
    srcs = [
        "keeper.cc",
        "segment.cc",
    ],
    hdrs = ["segment.h"],
    deps = [
        ":cost_model",
        ":message",
        "//base:time",
        "//base/host:call",
        "//base/host:hidden_child",
        "//base/host:memory",
        "//base/host:process",
        "//base/host:shared_file",
        "//target:hardware_settings",
    ],
)

# Without Abseil: it goes into users' SystemC models.
cc_binary(
    name = "librtshim-backplane.so",
    srcs = ["link.cc"],
    linkopts = [
        "-Wl,-soname,librtshim-backplane.so",
        "-Wl,--version-script=$(location exports.lds),-z,defs",
    ],
    linkshared = True,
    visibility = ["//:__pkg__"],
    deps = [
        "exports.lds",  # keep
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

cc_library(
    name = "cost_model",
    srcs = ["cost_model.cc"],
    hdrs = ["cost_model.h"],
    deps = ["//base:time"],
)

cc_test(
    name = "cost_model_test",
    size = "small",
    srcs = ["cost_model_test.cc"],
    deps = [
        ":cost_model",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "member",
    srcs = ["member.cc"],
    hdrs = ["member.h"],
    deps = [
        ":cost_model",
        ":message",
        ":segment",
        "//base:time",
        "//base/host:process",
    ],
)

cc_test(
    name = "member_test",
    size = "small",
    srcs = ["member_test.cc"],
    deps = [
        ":member",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "message",
    hdrs = ["message.h"],
    deps = ["//base:time"],
)

cc_library(
    name = "port",
    srcs = ["port.cc"],
    hdrs = ["port.h"],
    deps = [
        ":member",
        "//base/host:process",
        "//hal/engine:surroundings",
        "//hal/engine:time_gate",
        "//third_party:absl",
    ],
)
