# Plain pthread programs. Building them here shows that they need no rtshim;
# tests and benchmarks rebuild the sources with rtshim-cc.
package(default_visibility = ["//visibility:public"])

COMMON = glob(["common/*"])

PROGRAMS = {
    "controller": ["controller/controller.c"],
    "driver": [
        "cosim/checksum.h",
        "cosim/driver.c",
    ] + COMMON,
    "false_sharing": ["memory/false_sharing.c"],
    "heat": ["parallel/heat.c"],
    "kmeans": ["parallel/kmeans.cc"],
    "latency": ["memory/latency.c"],
    "media": glob([
        "media/*.c",
        "media/*.h",
    ]) + COMMON,
    "oscosts": glob([
        "common/*",
        "oscosts/*",
    ]),
    "packets": ["packets/packets.c"] + COMMON,
    "pipeline": ["pipeline/pipeline.cc"],
    "primes": ["cosim/primes.c"] + COMMON,
    "products": ["memory/products.c"],
    "response": [
        "interrupts/response.c",
        "tasksets/work.c",
        "tasksets/work.h",
    ] + COMMON,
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

filegroup(
    name = "targets",
    srcs = glob(["**/*.toml"]),
)

filegroup(
    name = "common_sources",
    srcs = COMMON,
)
