load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

genrule(
    name = "system_call_names",
    outs = ["system_call_names.inc"],
    cmd = "clang-19 -E -dM -include asm/unistd.h -xc /dev/null |" +
          " sed -n 's/^#define __NR_\\([a-z0-9_]*\\) .*/\"\\1\",/p' > $@",
)

runtime_library(
    name = "program_costs",
    srcs = ["program_costs.cc"],
    hdrs = ["program_costs.h"],
    textual_hdrs = ["system_call_names.inc"],
    deps = [
        ":counters",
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
