load("//third_party:llvm.bzl", "LLVM_COPTS")

package(default_visibility = ["//annotate:users"])

# The time goes into LLVM itself, and its headers are slow to optimise.
PLUGIN_COPTS = LLVM_COPTS + [
    "-O1",
    "-g0",
    "-fvisibility-inlines-hidden",
]

cc_library(
    name = "options",
    srcs = ["options.cc"],
    hdrs = ["options.h"],
)

cc_binary(
    name = "annotate.so",
    srcs = ["plugin.cc"],
    copts = PLUGIN_COPTS,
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
        ":annotator",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "access_plan",
    srcs = [
        "access_plan.cc",
        "library_ranges.cc",
        "machine_accesses.cc",
    ],
    hdrs = ["access_plan.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":cost_plan",
        ":memory_tables",
        ":target_code",
        "//annotate/abi",
        "//annotate/pipeline:machine_graph",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "access_recorder",
    srcs = ["access_recorder.cc"],
    hdrs = ["access_recorder.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":access_plan",
        ":memory_tables",
        ":meter",
        ":runtime_interface",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "annotator",
    srcs = ["annotator.cc"],
    hdrs = ["annotator.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":cycle_counter",
        ":instrumenter",
        ":optimizer",
        ":options",
        ":plain_names",
        ":target_code",
        ":target_form",
        ":target_only_marks",
        ":unseen_code",
        "//annotate/abi",
        "//annotate/binary:target_objects",
        "//annotate/isa",
        "//annotate/pipeline:flow_timing",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "argument_models",
    srcs = ["argument_models.cc"],
    hdrs = ["argument_models.h"],
    copts = PLUGIN_COPTS,
    deps = [
        "//annotate/abi",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "block_plan",
    hdrs = ["block_plan.h"],
    deps = [
        "//annotate/pipeline:cost",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "charge_tables",
    srcs = ["charge_tables.cc"],
    hdrs = ["charge_tables.h"],
    copts = PLUGIN_COPTS,
    deps = [
        "//annotate/abi",
        "//annotate/pipeline:cost",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "code_generator",
    srcs = ["code_generator.cc"],
    hdrs = ["code_generator.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":hidden_accesses",
        ":library_calls",
        "//annotate/pipeline:machine_graph",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "cost_plan",
    srcs = ["cost_plan.cc"],
    hdrs = ["cost_plan.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":block_plan",
        ":edge_costs",
        ":library_calls",
        ":path_choice",
        "//annotate/isa:instruction_set",
        "//annotate/pipeline:machine_graph",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "cycle_counter",
    srcs = ["cycle_counter.cc"],
    hdrs = ["cycle_counter.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":runtime_interface",
        "//annotate/abi",
        "//third_party:absl",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "edge_costs",
    srcs = ["edge_costs.cc"],
    hdrs = ["edge_costs.h"],
    deps = [
        ":machine_walk",
        "//annotate/pipeline:cost",
    ],
)

cc_library(
    name = "effects",
    srcs = ["effects.cc"],
    hdrs = ["effects.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":spin_loops",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "function_clones",
    srcs = ["function_clones.cc"],
    hdrs = ["function_clones.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":cost_plan",
        ":effects",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "hidden_accesses",
    srcs = ["hidden_accesses.cc"],
    hdrs = ["hidden_accesses.h"],
    copts = PLUGIN_COPTS,
    deps = [
        "//annotate/pipeline:machine_graph",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "instrumenter",
    srcs = ["instrumenter.cc"],
    hdrs = ["instrumenter.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":access_recorder",
        ":cost_plan",
        ":effects",
        ":function_clones",
        ":library_hooks",
        ":meter",
        ":runtime_interface",
        ":spin_loops",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "library_calls",
    srcs = ["library_calls.cc"],
    hdrs = ["library_calls.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":argument_models",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "library_hooks",
    srcs = ["library_hooks.cc"],
    hdrs = ["library_hooks.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":argument_models",
        ":library_calls",
        ":runtime_interface",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "machine_walk",
    srcs = ["machine_walk.cc"],
    hdrs = ["machine_walk.h"],
    deps = [
        "//annotate/isa:instruction_set",
        "//annotate/pipeline:cost",
        "//annotate/pipeline:machine_graph",
    ],
)

cc_library(
    name = "memory_tables",
    srcs = ["memory_tables.cc"],
    hdrs = ["memory_tables.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":options",
        ":private_variable",
        "//annotate/abi",
        "//annotate/binary:elf_file",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "meter",
    srcs = ["meter.cc"],
    hdrs = ["meter.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":block_plan",
        ":runtime_interface",
        "//annotate/abi",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "optimizer",
    srcs = ["optimizer.cc"],
    hdrs = ["optimizer.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":options",
        "//annotate/isa:instruction_set",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "path_choice",
    srcs = ["path_choice.cc"],
    hdrs = ["path_choice.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":block_plan",
        ":edge_costs",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "plain_names",
    srcs = ["plain_names.cc"],
    hdrs = ["plain_names.h"],
    copts = PLUGIN_COPTS,
    deps = ["//third_party:llvm"],
)

cc_library(
    name = "private_variable",
    hdrs = ["private_variable.h"],
    deps = ["//third_party:llvm"],
)

cc_library(
    name = "runtime_interface",
    srcs = ["runtime_interface.cc"],
    hdrs = ["runtime_interface.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":charge_tables",
        ":private_variable",
        "//annotate/abi",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "spin_loops",
    srcs = ["spin_loops.cc"],
    hdrs = ["spin_loops.h"],
    copts = PLUGIN_COPTS,
    deps = ["//third_party:llvm"],
)

cc_library(
    name = "target_code",
    srcs = ["target_code.cc"],
    hdrs = ["target_code.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":code_generator",
        ":options",
        ":target_form",
        "//annotate/binary:elf_file",
        "//annotate/isa:instruction_set",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "target_form",
    srcs = ["target_form.cc"],
    hdrs = ["target_form.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":options",
        "//annotate/isa:instruction_set",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "declarations",
    srcs = ["declarations.cc"],
    hdrs = ["declarations.h"],
    deps = [":source_text"],
)

cc_library(
    name = "source_text",
    srcs = ["source_text.cc"],
    hdrs = ["source_text.h"],
)

cc_library(
    name = "target_only_lines",
    srcs = ["target_only_lines.cc"],
    hdrs = ["target_only_lines.h"],
    deps = [
        ":declarations",
        ":source_text",
    ],
)

cc_library(
    name = "target_only_marks",
    srcs = ["target_only_marks.cc"],
    hdrs = ["target_only_marks.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":unseen_code",
        "//third_party:llvm",
    ],
)

cc_library(
    name = "unseen_code",
    srcs = ["unseen_code.cc"],
    hdrs = ["unseen_code.h"],
    copts = PLUGIN_COPTS,
    deps = [
        ":options",
        ":target_only_lines",
        "//annotate/isa:instruction_set",
        "//third_party:llvm",
    ],
)

cc_test(
    name = "edge_costs_test",
    size = "small",
    srcs = ["edge_costs_test.cc"],
    deps = [
        ":edge_costs",
        "//annotate/binary:test_assembler",
        "//annotate/pipeline:machine_graph",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "declarations_test",
    size = "small",
    srcs = ["declarations_test.cc"],
    deps = [
        ":declarations",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "source_text_test",
    size = "small",
    srcs = ["source_text_test.cc"],
    deps = [
        ":source_text",
        "//third_party:gtest_main",
    ],
)

cc_test(
    name = "target_only_lines_test",
    size = "small",
    srcs = ["target_only_lines_test.cc"],
    deps = [
        ":target_only_lines",
        "//third_party:gtest_main",
    ],
)
