# rtshim-cc, rtshim-c++ and `rtshim annotate`, as their users call them.

[
    sh_test(
        name = script[:-len(".sh")],
        srcs = [script],
        data = glob(["programs/*"]) + ["//apps/kernels:sources"],
        deps = ["//tests:lib"],
    )
    for script in glob(["*_test.sh"])
]
