# Debian's clang 19, behind a wrapper that precompiles the libraries' headers.

load("@bazel_tools//tools/cpp:unix_cc_toolchain_config.bzl", "cc_toolchain_config")

cc_toolchain_suite(
    name = "toolchain",
    toolchains = {"k8": ":clang"},
)

filegroup(
    name = "wrapper",
    srcs = [
        "cc",
        "precompile.sh",
    ],
)

filegroup(name = "nothing")

cc_toolchain(
    name = "clang",
    all_files = ":wrapper",
    compiler_files = ":wrapper",
    dwp_files = ":nothing",
    linker_files = ":wrapper",
    objcopy_files = ":nothing",
    strip_files = ":nothing",
    toolchain_config = ":config",
)

cc_toolchain_config(
    name = "config",
    abi_libc_version = "local",
    abi_version = "local",
    compile_flags = [
        "-U_FORTIFY_SOURCE",
        "-fstack-protector",
        "-fno-omit-frame-pointer",
        "-Wthread-safety",
    ],
    compiler = "clang",
    cpu = "k8",
    cxx_builtin_include_directories = [
        "/usr/include",
        "/usr/lib/clang/19",
        "/usr/lib/llvm-19/lib/clang/19",
    ],
    dbg_compile_flags = ["-g"],
    host_system_name = "local",
    link_flags = [
        "-fuse-ld=lld-19",
        "-Wl,-no-as-needed",
        "-Wl,-z,relro,-z,now",
    ],
    link_libs = [
        "-lstdc++",
        "-lm",
    ],
    opt_compile_flags = [
        "-O2",
        "-D_FORTIFY_SOURCE=1",
        "-DNDEBUG",
        "-ffunction-sections",
        "-fdata-sections",
    ],
    opt_link_flags = ["-Wl,--gc-sections"],
    supports_start_end_lib = True,
    target_libc = "local",
    target_system_name = "local",
    tool_paths = dict(
        {tool: "/usr/bin/" + tool for tool in [
            "ar",
            "cpp",
            "dwp",
            "gcov",
            "ld",
            "llvm-cov",
            "nm",
            "objcopy",
            "objdump",
            "strip",
        ]},
        gcc = "cc",
    ),
    toolchain_identifier = "clang-19",
    unfiltered_compile_flags = ["-no-canonical-prefixes"],
)
