#!/bin/sh
# Installs or upgrades probe.
#   PROBE_INSTALL_DIR    where it goes (default: ~/.local/bin)
#   PROBE_VERSION        the release, such as 0.1.0 (default: the latest)
#   PROBE_DOWNLOAD_URL   a folder that holds the archives and SHA256SUMS, in place of the release's
set -eu

# Filled in when a release is made.
repository=""

fail() {
  echo "Cannot install probe: $*" >&2
  exit 1
}

has() { command -v "$1" >/dev/null 2>&1; }

target() {
  case $(uname -s) in
    Linux) system=linux ;;
    Darwin) system=darwin ;;
    MINGW* | MSYS* | CYGWIN*) fail "on Windows, unpack probe-windows-x64.zip into a folder on PATH" ;;
    *) fail "there is no build for $(uname -s); run it from source" ;;
  esac
  case $(uname -m) in
    x86_64 | amd64) processor=x64 ;;
    aarch64 | arm64) processor=arm64 ;;
    *) fail "there is no build for $(uname -m); run it from source" ;;
  esac
  # A shell under Rosetta reports an Intel processor.
  if [ $system = darwin ] && [ "$(sysctl -n hw.optional.arm64 2>/dev/null)" = 1 ]; then processor=arm64; fi
  if [ $system = linux ] && ldd --version 2>&1 | grep -q musl; then
    fail "the Linux builds need glibc and this system has musl; run it from source"
  fi
  echo "$system-$processor"
}

address() {
  if [ -n "${PROBE_DOWNLOAD_URL:-}" ]; then
    echo "${PROBE_DOWNLOAD_URL%/}"
  elif [ -z "$repository" ]; then
    fail "this copy of the script names no repository; use the one from a release, or set PROBE_DOWNLOAD_URL"
  elif [ "$1" = latest ]; then
    echo "https://github.com/$repository/releases/latest/download"
  else
    echo "https://github.com/$repository/releases/download/v$1"
  fi
}

download() {
  if has curl; then
    curl --fail --silent --show-error --location --retry 2 --connect-timeout 30 --output "$2" "$1"
  elif has wget; then
    wget --quiet --tries 3 --timeout 30 -O "$2" "$1"
  else
    fail "neither curl nor wget is installed"
  fi || fail "the download of $1 failed; nothing was changed"
}

sha256() {
  if has sha256sum; then
    sha256sum
  elif has shasum; then
    shasum -a 256
  else
    fail "neither sha256sum nor shasum is installed"
  fi
}

advise() {
  case ":$PATH:" in
    *":$1:"* | *":$1/:"*)
      found=$(command -v probe || true)
      cmp -s "$found" "$1/probe" || echo "Another probe comes first on your PATH: $found. Remove it, or run this one by its path."
      echo "Next, to let your coding agent use it: probe install"
      ;;
    *)
      echo "$1 is not on your PATH. To add it, put this in your shell's start-up file:"
      case ${SHELL:-} in
        */fish) echo "  fish_add_path \"$1\"" ;;
        *) echo "  export PATH=\"$1:\$PATH\"" ;;
      esac
      echo "Next, to let your coding agent use it: \"$1/probe\" install"
      ;;
  esac
}

main() {
  version=${PROBE_VERSION:-latest}
  version=${version#v}
  archive="probe-$(target).tar.gz"
  base=$(address "$version")
  folder=${PROBE_INSTALL_DIR:-$HOME/.local/bin}
  [ ! -d "$folder/probe" ] || fail "$folder/probe is a folder; move it, or set PROBE_INSTALL_DIR"

  # Working beside the destination makes the last step a rename, which cannot leave half a file.
  { mkdir -p "$folder" && folder=$(CDPATH='' cd "$folder" && pwd) && work=$(mktemp -d "$folder/.probe.XXXXXX"); } ||
    fail "$folder is not writable; set PROBE_INSTALL_DIR to a folder that is"
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' INT TERM HUP

  echo "Downloading $base/$archive"
  download "$base/SHA256SUMS" "$work/sums"
  expected=$(awk -v name="$archive" '$2 == name || $2 == "*" name { print $1 }' "$work/sums")
  [ -n "$expected" ] || fail "$base/SHA256SUMS does not list $archive"
  download "$base/$archive" "$work/archive"
  actual=$(sha256 <"$work/archive")
  [ "${actual%% *}" = "$expected" ] || fail "$archive does not match its SHA-256 sum; nothing was changed. Try again"

  tar -xzOf "$work/archive" probe >"$work/probe" || fail "$archive could not be unpacked; nothing was changed"
  chmod 755 "$work/probe"
  got=$("$work/probe" --version </dev/null) || fail "the new binary does not run here; nothing was changed"
  got=${got##* }
  [ "$version" = latest ] || [ "$got" = "$version" ] || fail "$base holds version $got, not $version"
  mv -f "$work/probe" "$folder/probe"

  echo "Installed probe $got as $folder/probe"
  advise "$folder"
}

# Nothing runs until this last line has arrived, so a script that was cut short does nothing.
main
