load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

genrule(
    name = "system_call_names",
    outs = ["system_call_names.inc"],
    cmd = "clang-19 -E -dM -include asm/unistd.h -xc /dev/null |" +
          " sed -n 's/^#define __NR_\\([a-z0-9_]*\\) .*/\"\\1\",/p' > $@",
)

runtime_library(
    name = "costs",
    textual_hdrs = ["system_call_names.inc"],
    deps = [
        "//hal:text",
        "//hal/calibration",
        "//shim/annotated:abi",
        "//shim/host",
        "//shim/library",
        "//shim/runtime",
        "//third_party:absl",
    ],
)
