load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

genrule(
    name = "system_call_names",
    outs = ["system_call_names.inc"],
    cmd = "clang-19 -E -dM -include asm/unistd.h -xc /dev/null |" +
          " sed -n 's/^#define __NR_\\([a-z0-9_]*\\) .*/\"\\1\",/p' > $@",
)

genrule(
    name = "libc_symbols",
    outs = ["libc_symbols.inc"],
    cmd = "nm -D --defined-only $$(clang-19 -print-file-name=libc.so.6) |" +
          " sed -n 's/.* [TWi] \\([a-z][a-z0-9_]*\\)@.*/\" \\1\"/p' > $@",
)

runtime_library(
    name = "os_calls",
    srcs = ["os_calls.cc"],
    hdrs = ["os_calls.h"],
    textual_hdrs = [
        "libc_symbols.inc",
        "system_call_names.inc",
    ],
)

runtime_library(
    name = "program_costs",
    srcs = ["program_costs.cc"],
    hdrs = ["program_costs.h"],
    deps = [
        ":counters",
        ":os_calls",
        "//base:text",
        "//base/host:memory",
        "//shim/native:annotated_code",
        "//shim/native:worker",
        "//shim/native/library:cost_table",
        "//target/calibration",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "counters",
    srcs = ["counters.cc"],
    hdrs = ["counters.h"],
    deps = [
        "//annotate/abi",
        "//base:pages",
        "//base/host:call",
        "//osmodel/process:process_host",
    ],
)

runtime_library(
    name = "library_hooks",
    srcs = ["library_hooks.cc"],
    deps = [
        "//base/host:call",
        "//base/host:output_file",
        "//shim/native:call",
        "//third_party:absl",
    ],
)

cc_test(
    name = "os_calls_test",
    size = "small",
    srcs = ["os_calls_test.cc"],
    deps = [
        ":os_calls",
        "//third_party:gtest_main",
    ],
)
