# shellcheck shell=bash
# Finds out which system packages are missing, and installs them.

on_path() { command -v "$1" >/dev/null; }

# Whether any of the paths exists. A pattern that matches nothing arrives as itself.
any_exists() {
  local path
  for path; do [ ! -e "$path" ] || return 0; done
  return 1
}

# Whether the machine has what a Debian package gives, however it came by it.
provided() {
  case $1 in
    g++) on_path c++ ;;
    nodejs) on_path node ;;
    pgbouncer) on_path pgbouncer || any_exists /usr/sbin/pgbouncer ;;
    python3-venv) python3 -c 'import ensurepip' 2>/dev/null ;;
    chromium) on_path chromium || on_path chromium-browser || on_path google-chrome ;;
    postgresql)
      on_path initdb || any_exists /usr/{lib/postgresql/,pgsql-}*/bin/initdb \
        /{opt/homebrew,usr/local}/opt/postgresql@*/bin/initdb
      ;;
    libclang-dev)
      # bindgen needs the library, and the C headers that come with it. Xcode has both.
      [ -n "${LIBCLANG_PATH:-}" ] || [ "$(uname)" = Darwin ] || {
        any_exists /usr/lib{,64,/llvm-*/lib}/libclang{,-[0-9]*}.so* &&
          any_exists /usr/lib{,64,/llvm-*/lib}/clang/*/include/stddef.h
      }
      ;;
    *) on_path "$1" ;;
  esac
}

# Installs those of the Debian packages that are missing, or says what to install and exits.
require_packages() {
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  for package; do provided "$package" || missing+=("$package"); done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! on_path apt-get; then
    echo "Install what Debian calls ${missing[*]}, and run this again." >&2
    exit 1
  elif [ "$(id -u)" != 0 ]; then
    if ! on_path sudo; then
      echo "As root, run 'apt-get install ${missing[*]}', and then run this again." >&2
      exit 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]}" >&2
  # One broken source fails the update, though the others may have all that we need.
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2
}

# Requires what a build needs, and the packages given.
require_build_tools() {
  on_path cargo || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
  if ! on_path cargo; then
    echo "Install Rust (https://rustup.rs), and run this again." >&2
    exit 1
  fi
  require_packages g++ make cmake pkg-config libclang-dev "$@"
}
