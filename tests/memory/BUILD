# The pipeline and the caches, beside address traces, boards and Cachegrind.

sh_library(
    name = "measure",
    testonly = True,
    srcs = ["measure.sh"],
    data = glob([
        "**/*.c",
        "*.toml",
    ]) + [
        "//apps:sources",
        "//tools/qemu_plugin:libcaches.so",
    ],
    deps = ["//tests/counts:measure"],
)

[
    sh_test(
        name = script[:-len(".sh")],
        srcs = [script],
        deps = [":measure"],
    )
    for script in glob(["*_test.sh"])
]

[
    sh_binary(
        name = name,
        testonly = True,
        srcs = [name + ".sh"],
        deps = [":measure"],
    )
    for name in [
        "benchmark",
        "products",
    ]
]
