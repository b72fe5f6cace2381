load(":version.bzl", "VERSION")

genrule(
    name = "pkg_config",
    srcs = ["rtshim.pc.in"],
    outs = ["rtshim.pc"],
    cmd = "sed s/@VERSION@/%s/ $< > $@" % VERSION,
    visibility = ["//:__pkg__"],
)
