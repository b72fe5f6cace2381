exports_files([
    "lib.sh",
    "list-replaced-calls",
])

sh_test(
    name = "scripts_test",
    srcs = ["scripts_test.sh"],
    data = [
        "demo",
        "install",
        "lib.sh",
        "test",
    ],
    deps = ["//tests:lib"],
)

# Not a cc_binary: Bazel takes no headers from outside the compiler's own path.
genrule(
    name = "tidy_scope",
    srcs = ["tidy_scope.cc"],
    outs = ["tidy_scope.so"],
    cmd = "clang++-19 -std=c++20 -Wall -Wextra -Werror -shared -fPIC -isystem/usr/lib/llvm-19/include $< -o $@",
)
