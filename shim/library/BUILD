load("//shim:defs.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

genrule(
    name = "built_in",
    srcs = ["//hal/libraries"],
    outs = ["built_in.inc"],
    cmd = """
        for file in $(SRCS); do
          printf '{"%s", R"(%s\\n)"},\\n' "$$(basename $$file .costs)" "$$(cat $$file)"
        done > $@
    """,
)

runtime_library(
    name = "library",
    textual_hdrs = ["built_in.inc"],
    deps = [
        "//hal:target",
        "//shim/annotated:abi",
        "//third_party:absl",
    ],
)
