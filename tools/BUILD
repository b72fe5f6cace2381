load(":version.bzl", "VERSION")

genrule(
    name = "pkg_config",
    srcs = ["rtshim.pc.in"],
    outs = ["rtshim.pc"],
    cmd = "sed s/@VERSION@/%s/ $< > $@" % VERSION,
    visibility = ["//:__pkg__"],
)

# Not a cc_binary: Bazel takes no headers from outside the compiler's own path.
genrule(
    name = "tidy_scope",
    srcs = ["tidy_scope.cc"],
    outs = ["tidy_scope.so"],
    cmd = "clang++-19 -std=c++20 -Wall -Wextra -Werror -shared -fPIC -isystem/usr/lib/llvm-19/include $< -o $@",
)
