workspace(name = "rtshim")

# Everything comes from Debian's packages: the build downloads nothing.

local_repository(
    name = "platforms",
    path = "/usr/share/bazel/tools/platforms",
)

local_repository(
    name = "bazel_skylib",
    path = "/usr/share/bazel/tools/skylib",
)

local_repository(
    name = "rules_java",
    path = "/usr/share/bazel/rules/java",
)

# Debian's bazel-rules-cc is too new for Debian's Bazel.
local_repository(
    name = "rules_cc",
    path = "third_party/rules_cc",
)

local_repository(
    name = "remote_coverage_tools",
    path = "third_party/coverage_tools",
)

# A repository, so that its BUILD file can see which archives this host has.
new_local_repository(
    name = "abseil",
    build_file = "//third_party:abseil.BUILD",
    path = "/usr/lib/x86_64-linux-gnu",
)
