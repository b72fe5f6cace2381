load("//tools/packaging:install_tree.bzl", "install_tree")

# What tools/install copies, and what the end-to-end tests run.
install_tree(
    name = "dist",
    files = {
        "//annotate/calibrate:count_blocks.so": "lib/rtshim/",
        "//annotate/compiler:annotate.so": "lib/rtshim/",
        "//annotate/driver:rtshim-c++": "bin/",
        "//annotate/driver:rtshim-cc": "bin/",
        "//cli:rtshim": "bin/",
        "//cli/page": "share/rtshim/pages/",
        "//target:preset_files": "share/rtshim/targets/",
        "//hal/cosim:librtshim-backplane.so": "lib/",
        "//hal/cosim:pkg_config": "lib/pkgconfig/",
        "//hal/include:headers": "include/rtshim/",
        "//target:library_files": "share/rtshim/libraries/",
        "//tools/packaging:bazel_repository": "share/rtshim/bazel/",
        "//tools/packaging:pkg_config": "lib/pkgconfig/",
        "//tools/packaging:toolchain.cmake": "share/rtshim/",
        "//shim:include/rtshim/rtshim.h": "include/rtshim/",
        "//shim:librtshim.so": "lib/",
    },
    visibility = ["//visibility:public"],
)

exports_files(glob(["docs/*.md"]) + ["WORKSPACE"])
