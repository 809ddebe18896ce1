# shellcheck shell=bash
# shellcheck disable=SC2034 # the variables are for the caller
# For scripts that need a service of their own. Source this from the top of the repository.

# Starts `serve` with the given flags on a free port and an empty database, until the script exits.
# Sets firstmover, scratch, url and database_url. FIRSTMOVER names a binary to use without building.
start_service() {
  firstmover=${FIRSTMOVER:-${CARGO_TARGET_DIR:-target}/debug/firstmover}
  [ -n "${FIRSTMOVER:-}" ] || scripts/cargo build --quiet --locked
  unset DATABASE_URL "${!FIRSTMOVER_@}"
  scratch=$(mktemp -d)
  trap 'kill $(jobs -p) 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT
  launch_service "$@"
}

# Starts `serve` on the folder that start_service made, as after a stop.
launch_service() {
  : >"$scratch/log"
  "$firstmover" serve --listen 127.0.0.1:0 --data-dir "$scratch/data" "$@" 2>"$scratch/log" &
  service=$!
  until url=$(grep -o 'http://127[0-9.:]*' "$scratch/log"); do
    kill -0 "$service" 2>/dev/null || { cat "$scratch/log" >&2; exit 1; }
    sleep 0.1
  done
  database_url=$(grep -o 'postgres:///[^"]*' "$scratch/log")
}
