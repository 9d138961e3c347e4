# shellcheck shell=bash
# Sourced by the other scripts. Moves to the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# Outside the clone, so that a fresh clone still builds warm.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/reseller-desk
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$cache/target}
unset DESK_SKIP_ISLANDS

# Cargo goes by file times, so it would take another clone's newer build for this one's.
if [ "$(cat "$CARGO_TARGET_DIR/last-clone" 2>/dev/null)" != "$PWD" ]; then
    touch {areas,crates,pages}/*/src/lib.rs {urls,wording}/src/lib.rs server/{build,src}/main.rs
    mkdir -p "$CARGO_TARGET_DIR"
    echo "$PWD" >"$CARGO_TARGET_DIR/last-clone"
fi

step() {
    printf '\n== %s (%d s)\n' "$*" "$SECONDS" >&2
}

install_debian_packages() {
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    step "Installing $*"
    "${as_root[@]}" apt-get -qq update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends "$@" >/dev/null
}
