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

# The arm64 kernel of the reference machine.
REFERENCE_KERNEL=$CACHE/vmlinuz-rt-arm64

# Unpacks it from Debian's package. apt keeps its arm64 lists in a folder of
# their own, so the machine gains no architecture and root is not needed.
fetch_reference_kernel() (
  [[ ! -s $REFERENCE_KERNEL ]] || return 0
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
  cd "$folder"
  mkdir -p lists/partial "$CACHE"
  options=(-o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o "APT::Sandbox::User=$(id -un)" -o Dir::State::status=/dev/null
    -o "Dir::State::lists=$folder/lists" -o "Dir::Cache=$folder")
  apt-get "${options[@]}" update -qq
  package=$(apt-cache "${options[@]}" depends linux-image-rt-arm64 | sed -n 's/.*Depends: //p')
  say "unpacking the kernel of $package into $CACHE"
  apt-get "${options[@]}" download -qq "$package"
  dpkg-deb --fsys-tarfile ./*.deb | tar -xO --wildcards './boot/vmlinuz-*' >"$REFERENCE_KERNEL.part"
  mv "$REFERENCE_KERNEL.part" "$REFERENCE_KERNEL"
)
