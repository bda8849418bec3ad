# Sourced by the scripts that build Cairn. Defines the packages that it needs, and how to get them.
# shellcheck shell=bash

# shellcheck disable=SC2034
build_packages=(gcc libc6-dev cmake ninja-build pkg-config curl libccd-dev libcurl-dev libgmp-dev libgnutls28-dev libjansson-dev
  libmicrohttpd-dev libpng-dev libsqlite3-dev libuv1-dev libxxhash-dev libyaml-dev)

# True if the package is installed, or one that provides it.
has_package() {
  dpkg-query -W -f '${db:Status-Status} ,${Package}, ${Provides},\n' |
    grep -E "^installed .*[ ,]${1//+/\\+}[ ,]" >/dev/null
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of its arguments that are missing. Uses sudo only then, and only when not root.
install_packages() {
  local missing=() package
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. Going on, in the hope that you have: $*" >&2
    return
  fi
  for package in "$@"; do
    # Any flavour of libcurl will do. GnuTLS is what libmicrohttpd loads anyway.
    has_package "$package" || missing+=("${package/#libcurl-dev/libcurl4-gnutls-dev}")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Puts a package's file in the current folder.
download_package() {
  apt-get download -qq "$1" 2>/dev/null || { as_root apt-get update -qq && apt-get download -qq "$1"; }
}

# build FOLDER TARGET [CMAKE_FLAG]...
build() {
  local folder=$1 target=$2 generator=(-G Ninja)
  shift 2
  [[ ! -f $folder/CMakeCache.txt ]] || generator=()
  cmake -S . -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >/dev/null
  cmake --build "$folder" --parallel "$(nproc)" --target "$target" >&2
}
