# The offline half of rtshim. docs/rebuilding.md gives the whole picture.
package_group(
    name = "users",
    packages = [
        "//",
        "//annotate/...",
        "//cli/...",
        "//tests/fuzz",
    ],
)
