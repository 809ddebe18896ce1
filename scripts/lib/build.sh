# shellcheck shell=bash
# What cargo needs to build this crate. Source this from the top of the repository.
source scripts/lib/packages.sh

# Installs what a build needs and the packages given, and points cargo at the cached HiGHS.
# Left to itself, highs-sys would compile HiGHS, for minutes, in each profile and each checkout.
prepare_build() {
  local version highs
  require_build_tools "$@"
  version=$(grep -A1 '^name = "highs-sys"' Cargo.lock | sed -n 's/^version = "\(.*\)".*/\1/p')
  highs=${XDG_CACHE_HOME:-$HOME/.cache}/firstmover/highs-sys-$version
  [ -f "$highs/lib/pkgconfig/highs.pc" ] || build_highs "$highs" >&2
  # Any change to this variable makes cargo build highs-sys and all above it again.
  case ${PKG_CONFIG_PATH:-}: in
    "$highs/lib/pkgconfig:"*) ;;
    *) export PKG_CONFIG_PATH=$highs/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH} ;;
  esac
  # shellcheck disable=SC2317,SC2329 # the caller runs it
  cargo() { cargo_with_highs "$@"; }
}

# Runs cargo, with the feature that links the cached HiGHS if the command compiles this crate. It is
# not a default, since highs-sys would then take any HiGHS on the system, however old.
cargo_with_highs() {
  local before=()
  while [[ ${1:-} == [-+]* ]]; do before+=("$1") && shift; done
  case ${1:-} in
    b | bench | build | c | check | clippy | d | doc | fix | install | r | run | rustc | t | test)
      set -- "$1" --features system-highs "${@:2}"
      ;;
  esac
  command cargo ${before[@]+"${before[@]}"} "$@"
}

# Builds the HiGHS that highs-sys bundles into the given folder, which appears whole or not at all.
build_highs() (
  parent=${1%/*} name=${1##*/}
  echo "Building HiGHS into $1. This takes some minutes, once."
  crate=$(cargo metadata --locked --format-version 1 --filter-platform host-tuple |
    grep -o "\"[^\"]*/$name/Cargo.toml\"" | tr -d '"')
  mkdir -p "$parent"
  draft=$(mktemp -d "$parent/draft.XXXXXX")
  trap 'rm -rf "$draft"' EXIT
  cmake -S "${crate%/*}/HiGHS" -B "$draft/build" --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_INSTALL_LIBDIR=lib -DFAST_BUILD=ON -DBUILD_SHARED_LIBS=OFF -DBUILD_CXX_EXE=OFF \
    -DBUILD_EXAMPLES=OFF -DBUILD_TESTING=OFF -DZLIB=OFF -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
    -DCMAKE_INTERPROCEDURAL_OPTIMIZATION=FALSE -DCMAKE_C_FLAGS=-w \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=24
  cmake --build "$draft/build" --parallel "$(getconf _NPROCESSORS_ONLN)"
  cmake --install "$draft/build" --prefix "$draft/$name" >/dev/null

  # The description must survive the move, and name the C++ runtime, which an archive cannot.
  runtime=stdc++
  [ "$(uname)" != Darwin ] || runtime=c++
  # shellcheck disable=SC2016 # these variables are pkg-config's
  sed -i.old -e 's|^prefix=.*|prefix=${pcfiledir}/../..|' -e 's|^libdir=.*|libdir=${prefix}/lib|' \
    -e 's|^includedir=.*|includedir=${prefix}/include/highs|' -e "s|^Libs:.*|& -l$runtime|" \
    "$draft/$name/lib/pkgconfig/highs.pc"
  rm "$draft/$name/lib/pkgconfig/highs.pc.old"
  # A build that ran beside this one may have finished first.
  [ -f "$1/lib/pkgconfig/highs.pc" ] || { rm -rf "$1" && mv "$draft/$name" "$parent"; }
)

# Prints the absolute path of cargo's target folder.
target_folder() {
  cargo metadata --no-deps --format-version 1 | sed 's/.*"target_directory":"\([^"]*\)".*/\1/'
}
