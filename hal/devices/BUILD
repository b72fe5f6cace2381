package(default_visibility = [
    "//hal:__subpackages__",
    "//osmodel:__subpackages__",
    "//shim:__subpackages__",
])

cc_library(
    name = "catalogue",
    srcs = [
        "accelerator.cc",
        "gic_registers.cc",
        "mailbox.cc",
        "memory.cc",
        "plugin.cc",
        "scheduler.cc",
        "sink.cc",
        "source.cc",
        "systemc.cc",
        "timer.cc",
    ],
    hdrs = ["catalogue.h"],
    deps = [
        ":device",
        ":stream_device",
        "//base/host:files",
        "//base/host:memory",
        "//hal/include:device",
        "//third_party:absl",
    ],
)

cc_library(
    name = "board",
    srcs = ["board.cc"],
    hdrs = ["board.h"],
    deps = [
        ":catalogue",
        ":device",
        ":wiring",
        "//base:status",
    ],
)

cc_library(
    name = "bus",
    srcs = ["bus.cc"],
    hdrs = ["bus.h"],
    deps = [
        "//hal/engine:surroundings",
        "//target:hardware_settings",
    ],
)

cc_test(
    name = "bus_test",
    size = "small",
    srcs = ["bus_test.cc"],
    deps = [
        ":bus",
        "//hal/engine:test_bench",
        "//third_party:gtest_main",
    ],
)

cc_library(
    name = "device",
    srcs = ["device.cc"],
    hdrs = ["device.h"],
    deps = [
        ":bus",
        ":wiring",
        "//base:status",
        "//hal/core",
        "//hal/engine:surroundings",
        "//hal/interrupts:interrupt_lines",
        "//target:hardware_settings",
        "//third_party:absl",
    ],
)

cc_library(
    name = "stream_device",
    srcs = ["stream_device.cc"],
    hdrs = ["stream_device.h"],
    deps = [
        ":device",
        "//hal/engine:arrivals",
    ],
)

cc_library(
    name = "wiring",
    srcs = ["wiring.cc"],
    hdrs = ["wiring.h"],
    deps = [
        ":bus",
        "//base:status",
        "//hal/cosim:port",
        "//hal/engine:event_queue",
        "//hal/engine:surroundings",
        "//hal/interrupts:interrupt_lines",
        "//hal/resources:network",
        "//target",
        "//third_party:absl",
    ],
)
