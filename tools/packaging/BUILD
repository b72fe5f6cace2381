# What ties an installed rtshim to other build systems, and the Debian package.

load("//tools:version.bzl", "VERSION")

package(default_visibility = ["//visibility:public"])

exports_files([
    "copy_tree.sh",
    "toolchain.cmake",
])

genrule(
    name = "pkg_config",
    srcs = ["rtshim.pc.in"],
    outs = ["rtshim.pc"],
    cmd = "sed s/@VERSION@/%s/ $< > $@" % VERSION,
)

genrule(
    name = "bazel_package",
    outs = [
        "repository/BUILD.bazel",
        "repository/WORKSPACE",
        "repository/version",
    ],
    cmd = """
        cd $(RULEDIR)/repository
        echo 'workspace(name = "rtshim")' > WORKSPACE
        echo 'filegroup(name = "dist", srcs = ["tool", "version"], visibility = ["//visibility:public"])' > BUILD.bazel
        echo %s > version
    """ % VERSION,
)

filegroup(
    name = "bazel_repository",
    srcs = [
        "bazel/rtshim.bzl",
        "bazel/tool",
        ":bazel_package",
    ],
)

genrule(
    name = "deb",
    srcs = [
        "copy_tree.sh",
        "make_deb.sh",
        "//:dist",
    ],
    outs = ["rtshim_%s_amd64.deb" % VERSION],
    cmd = "$(location make_deb.sh) $(BINDIR)/dist.files %s $@" % VERSION,
)

sh_test(
    name = "deb_test",
    srcs = ["deb_test.sh"],
    data = [
        ":deb",
        "//apps:controller_sources",
    ],
    deps = ["//tests:lib"],
)
