load("//tools:install_tree.bzl", "install_tree")

# What tools/install copies, and what the end-to-end tests run.
install_tree(
    name = "dist",
    files = {
        "//annotate/compiler:annotate.so": "lib/rtshim/",
        "//annotate/driver:rtshim-c++": "bin/",
        "//annotate/driver:rtshim-cc": "bin/",
        "//cli:rtshim": "bin/",
        "//hal:preset_files": "share/rtshim/targets/",
        "//tools:pkg_config": "lib/pkgconfig/",
    },
    visibility = ["//visibility:public"],
)

exports_files(["docs/targets.md"])
