# What every end-to-end test needs: lib.sh and the install tree.
sh_library(
    name = "lib",
    testonly = True,
    srcs = ["lib.sh"],
    data = ["//:dist"],
    visibility = ["//visibility:public"],
)
