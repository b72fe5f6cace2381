#!/usr/bin/env bash
# copy_tree.sh TREE PREFIX: copies an install tree, with the modes to install.

set -euo pipefail
# The list leaves out what earlier builds may have left in the same folder.
while read -r file; do
  mode=644
  [[ $file == bin/* || $file == *.so || $file == */tool ]] && mode=755
  install -D -m "$mode" "$1/$file" "$2/$file"
done <"$1.files"
