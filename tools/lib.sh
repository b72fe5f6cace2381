# shellcheck shell=bash
# What the scripts in tools/ share. Sourcing it moves to the top of the checkout.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Downloads that Debian does not package for this machine are kept here.
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/rtshim
export CACHE

say() { echo "${0##*/}: $*" >&2; }

die() {
  say "$@"
  exit 1
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "there is no sudo here; run this as root, then try again: $*"
  fi
}

# install_packages GROUP...: installs what is missing from tools/packages.txt.
install_packages() {
  command -v dpkg-query >/dev/null ||
    die "this needs Debian 12; tools/packages.txt lists the packages"
  local line group installed missing=()
  installed=$(dpkg-query -W -f '${db:Status-Status}:${Package} ')
  while read -r line; do
    case $line in
      '' | '#'*) ;;
      '['*) group=${line//[][]/} ;;
      *)
        if [[ " $* " == *" $group "* && " $installed" != *" installed:$line "* ]]; then
          missing+=("$line")
        fi
        ;;
    esac
  done <tools/packages.txt
  ((${#missing[@]} > 0)) || return 0
  say "installing ${missing[*]}"
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
