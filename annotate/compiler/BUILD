load("//third_party:llvm.bzl", "LLVM_COPTS")

package(default_visibility = ["//annotate:users"])

cc_library(
    name = "options",
    srcs = ["options.cc"],
    hdrs = ["options.h"],
)

cc_binary(
    name = "annotate.so",
    srcs = glob(
        [
            "*.cc",
            "*.h",
        ],
        exclude = ["options.*"],
    ),
    # The time goes into LLVM itself, and its headers are slow to optimise.
    copts = LLVM_COPTS + [
        "-O1",
        "-g0",
        "-fvisibility-inlines-hidden",
    ],
    linkopts = [
        "-Wl,-z,defs",
        # Debian's static builds of these do not link into a shared library.
        "-labsl_raw_hash_set",
        "-labsl_throw_delegate",
        "-labsl_str_format_internal",
        "-labsl_strings",
        "-Wl,--exclude-libs,ALL",
    ],
    linkshared = True,
    deps = [
        ":options",
        "//annotate/abi",
        "//annotate/binary:elf_file",
        "//annotate/binary:target_objects",
        "//annotate/isa",
        "//annotate/pipeline",
        "//annotate/timing:cost",
        "//annotate/timing:edge_costs",
        "//base:status",
        "//third_party:absl",
        "//third_party:llvm",
    ],
)
