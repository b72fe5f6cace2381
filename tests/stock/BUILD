# Programs from Debian's packages under `rtshim run`.

[
    sh_test(
        name = script[:-len(".sh")],
        srcs = [script],
        deps = ["//tests:lib"],
    )
    for script in glob(["*_test.sh"])
]
