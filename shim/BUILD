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

runtime_library(
    name = "functions",
    srcs = [
        "barrier.cc",
        "condition.cc",
        "device_read.cc",
        "marks.cc",
        "memory_hooks.cc",
        "mutex.cc",
        "once.cc",
        "rwlock.cc",
        "semaphore.cc",
        "spin_lock.cc",
        "streams.cc",
        "syscall.cc",
        "thread.cc",
        "time.cc",
    ],
    textual_hdrs = [
        "entry.h",
        "mutex.h",
    ],
    deps = [
        ":marks",
        "//annotate/abi",
        "//osmodel",
        "//shim/devices",
        "//shim/host",
        "//shim/runtime",
        "//shim/syscalls",
    ],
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
        "-Wl,--wrap=stderr,--as-needed",
        "-Wl,-z,now,-z,initfirst,-z,nodelete,-z,defs",
    ],
    linkshared = True,
    visibility = ["//visibility:public"],
    deps = [
        "exports.lds",  # keep
        ":functions",  # keep
        "//shim/annotated:hooks",  # keep
        "//shim/startup",  # keep
    ],
)
