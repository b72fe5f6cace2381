load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

exports_files([
    "include/rtshim/rtshim.h",
    "replaced_calls.def",
])

cc_library(
    name = "marks",
    hdrs = ["include/rtshim/rtshim.h"],
    strip_include_prefix = "include",
    visibility = ["//visibility:public"],
)

genrule(
    name = "system_call_names",
    outs = ["system_call_names.inc"],
    cmd = "clang-19 -E -dM -include asm/unistd.h -xc /dev/null |" +
          " sed -n 's/^#define __NR_\\([a-z0-9_]*\\) .*/\"\\1\",/p' > $@",
)

runtime_library(
    name = "functions",
    srcs = glob(
        [
            "**/*.cc",
            "**/*.S",
        ],
        exclude = ["**/*_test.cc"],
    ),
    textual_hdrs = glob(["**/*.h"]) + [
        "replaced_calls.def",
        "system_call_names.inc",
    ],
    deps = [
        ":marks",
        "//annotate/abi",
        "//base/host:call",
        "//base/host:memory",
        "//base/host:output_file",
        "//base/host:process",
        "//base:status",
        "//base:text",
        "//base:time",
        "//base:units",
        "//hal/cache:access_list",
        "//hal/cache:committer",
        "//hal/cache:counters",
        "//hal/cache:energy",
        "//hal/cache:tag_array",
        "//hal/core",
        "//hal/core:core_set",
        "//hal/devices:board",
        "//hal/devices:device",
        "//hal/engine:histogram",
        "//osmodel",
        "//target",
        "//target/calibration",
        "//target/calibration:tally",
        "//target:libraries",
        "//target:loader",
        "//target:os_settings",
        "//third_party:absl",
        "//third_party:json",
        "//third_party:libunwind",
    ],
)

cc_test(
    name = "units_test",
    size = "small",
    srcs = glob([
        "**/*_test.cc",
        "**/*.h",
    ]) + [
        "native/host/symbols.cc",
        "native/parallel/governor.cc",
        "native/parallel/stretch_board.cc",
        "native/registers/instruction.cc",
        "observe/trace/chrome_trace.cc",
        "observe/trace/names.cc",
        "observe/trace/page_data.cc",
        "observe/trace/span_tracker.cc",
        "observe/trace/worst_jobs.cc",
        "simulation/memory/address_space.cc",
    ],
    deps = [
        "//annotate/abi",
        "//base/host:call",
        "//base/host:memory",
        "//base/host:output_file",
        "//base/host:process",
        "//base:status",
        "//base:text",
        "//base:time",
        "//base:units",
        "//hal/cache:access_list",
        "//hal/cache:committer",
        "//hal/cache:counters",
        "//hal/cache:energy",
        "//hal/cache:tag_array",
        "//hal/core",
        "//hal/core:core_set",
        "//hal/devices:board",
        "//hal/devices:device",
        "//hal/engine:histogram",
        "//hal/engine:test_bench",
        "//osmodel",
        "//target",
        "//target/calibration",
        "//target/calibration:tally",
        "//target:libraries",
        "//target:loader",
        "//target:os_settings",
        "//third_party:absl",
        "//third_party:gtest_main",
        "//third_party:json",
        "//third_party:libunwind",
    ],
)

# Nothing else is exported, so that a program's own libraries cannot clash with
# the runtime's.
genrule(
    name = "exports",
    srcs = ["replaced_calls.def"],
    outs = ["exports.lds"],
    cmd = """{
        echo '{ global: __rtshim_*;'
        grep -v '^//' $< | grep -o 'FUNCTION([^)]*)' | sed 's/.*(//; s/)/;/'
        echo 'local: *; };'
    } > $@""",
)

cc_binary(
    name = "librtshim.so",
    linkopts = [
        "-l:libstdc++.a",
        "-Wl,-soname,librtshim.so",
        "-Wl,--version-script=$(location exports.lds)",
        "-Wl,-Bsymbolic-functions",
        "-Wl,--fat-lto-objects,-mllvm,-inline-threshold=1000",
        "-Wl,--wrap=stderr,--as-needed",
        "-Wl,-z,now,-z,initfirst,-z,nodelete,-z,defs",
    ],
    linkshared = True,
    visibility = ["//visibility:public"],
    deps = [
        "exports.lds",  # keep
        ":functions",  # keep
    ],
)
