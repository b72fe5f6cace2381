# The offline half of rtshim. docs/annotation.md gives the whole picture.
package_group(
    name = "users",
    packages = [
        "//",
        "//annotate/...",
        "//cli/...",
        "//tests/fuzz",
    ],
)
