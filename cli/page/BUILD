# The pages of --html, without their data.

# Debian's libjs-chart.js.
CHART_JS = "/usr/share/javascript/chart.js/chart.min.js"

PAGES = {
    "run": [
        "schedule.js",
        "run.js",
    ],
    "sweep": ["sweep.js"],
}

[genrule(
    name = name,
    srcs = [
        "common.js",
        "page.css",
    ] + scripts,
    outs = [name + ".html"],
    cmd = "$(location assemble.sh) $(location page.css) %s %s > $@" % (
        CHART_JS,
        " ".join(["$(location %s)" % script for script in ["common.js"] + scripts]),
    ),
    tools = ["assemble.sh"],
) for name, scripts in PAGES.items()]

filegroup(
    name = "page",
    srcs = PAGES.keys(),
    visibility = ["//:__pkg__"],
)
