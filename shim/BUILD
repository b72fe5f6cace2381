load("//tools:runtime.bzl", "runtime_library")

package(default_visibility = ["//shim:__subpackages__"])

exports_files([
    "include/rtshim/rtshim.h",
    "replaced_calls.def",
])

cc_library(
    name = "marks",
    hdrs = ["include/rtshim/rtshim.h"],
    strip_include_prefix = "include",
    visibility = ["//visibility:public"],
)

# Nothing else is exported, so that a program's own libraries cannot clash with
# the runtime's.
genrule(
    name = "exports",
    srcs = ["replaced_calls.def"],
    outs = ["exports.lds"],
    cmd = """{
        echo '{ global: __rtshim_*;'
        grep -v '^//' $< | grep -o 'FUNCTION([^)]*)' | sed 's/.*(//; s/)/;/'
        echo 'local: *; };'
    } > $@""",
)

cc_binary(
    name = "librtshim.so",
    linkopts = [
        "-l:libstdc++.a",
        "-Wl,-soname,librtshim.so",
        "-Wl,--version-script=$(location exports.lds)",
        "-Wl,-Bsymbolic-functions",
        "-Wl,--fat-lto-objects,-mllvm,-inline-threshold=1000",
        "-Wl,--wrap=stderr,--wrap=__cxa_atexit,--as-needed",
        "-Wl,-z,now,-z,initfirst,-z,nodelete,-z,defs",
    ],
    linkshared = True,
    visibility = ["//visibility:public"],
    deps = [
        "exports.lds",  # keep
        ":start",  # keep
        "//shim/native:entry_points",  # keep
        "//shim/posix",  # keep
    ],
)

runtime_library(
    name = "restart",
    srcs = ["restart.cc"],
    hdrs = ["restart.h"],
    deps = [
        "//base/host:call",
        "//base/host:environment",
        "//base/host:process",
        "//third_party:absl",
    ],
)

runtime_library(
    name = "start",
    srcs = ["start.cc"],
    deps = [
        ":restart",
        "//base/host:call",
        "//shim/linux:exec",
        "//shim/native:faults",
        "//shim/native:native_executor",
        "//shim/native:traps",
        "//shim/native:watchdog",
        "//shim/native/host",
        "//shim/observe/report",
        "//shim/posix:libc_layout",
        "//shim/simulation:diagnosis",
    ],
)
