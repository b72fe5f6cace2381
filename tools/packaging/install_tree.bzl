"""Lays files out as they are installed."""

def _install_tree_impl(ctx):
    outputs = []
    listing = ""
    for target, destinations in ctx.attr.files.items():
        for source in target.files.to_list():
            for path in destinations.split(" "):
                name = source.basename if path.endswith("/") else ""
                output = ctx.actions.declare_file(ctx.label.name + "/" + path + name)

                # Copies, since the tools find each other from their real paths.
                ctx.actions.run(
                    executable = "cp",
                    arguments = ["-L", source.path, output.path],
                    inputs = [source],
                    outputs = [output],
                    execution_requirements = {"no-cache": ""},
                    mnemonic = "Install",
                    use_default_shell_env = True,
                )
                outputs.append(output)
                listing += path + name + "\n"
    index = ctx.actions.declare_file(ctx.label.name + ".files")
    ctx.actions.write(index, listing)
    outputs.append(index)
    return [DefaultInfo(files = depset(outputs), runfiles = ctx.runfiles(outputs))]

install_tree = rule(
    doc = "Copies files into a folder with the rule's name, and lists them in NAME.files.",
    implementation = _install_tree_impl,
    attrs = {
        "files": attr.label_keyed_string_dict(
            doc = "Each target's paths in the tree, with spaces between. One that ends in / is a folder.",
            allow_files = True,
        ),
    },
)
