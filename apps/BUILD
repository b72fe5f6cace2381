# Plain pthread programs. Building them here shows that they need no rtshim;
# tests and benchmarks rebuild the sources with rtshim-cc.
package(default_visibility = ["//visibility:public"])

PROGRAMS = {
    "controller": ["controller/controller.c"],
    "false_sharing": ["memory/false_sharing.c"],
    "heat": ["parallel/heat.c"],
    "kmeans": ["parallel/kmeans.cc"],
    "latency": ["memory/latency.c"],
    "oscosts": glob([
        "common/*",
        "oscosts/*",
    ]),
    "pipeline": ["pipeline/pipeline.cc"],
    "products": ["memory/products.c"],
    "tasksets": glob([
        "common/*",
        "tasksets/*",
    ]),
}

[cc_binary(
    name = name + "_native",
    srcs = sources,
    linkopts = ["-pthread"],
) for name, sources in PROGRAMS.items()]

[filegroup(
    name = name + "_sources",
    srcs = sources,
) for name, sources in PROGRAMS.items()]

filegroup(
    name = "sources",
    srcs = glob([
        "**/*.c",
        "**/*.cc",
        "**/*.h",
    ]),
)
