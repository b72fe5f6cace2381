load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

genrule(
    name = "system_call_names",
    outs = ["system_call_names.inc"],
    cmd = "clang-19 -E -dM -include asm/unistd.h -xc /dev/null |" +
          " sed -n 's/^#define __NR_\\([a-z0-9_]*\\) .*/\"\\1\",/p' > $@",
)

runtime_library(
    name = "costs",
    srcs = [
        "counters.cc",
        "library_hooks.cc",
        "profile.cc",
        "program_costs.cc",
    ],
    textual_hdrs = [
        "counters.h",
        "profile.h",
        "program_costs.h",
        "system_call_names.inc",
    ],
    deps = [
        "//annotate/abi",
        "//base:text",
        "//base:time",
        "//shim/host",
        "//shim/library",
        "//shim/runtime",
        "//target/calibration",
        "//target/calibration:tally",
        "//third_party:absl",
    ],
)
