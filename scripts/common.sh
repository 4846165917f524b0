# Set-up shared by ./demo, ./check and .ci/run. The caller sets $top to the project's folder.
# shellcheck shell=bash
: "${top:?}"

# Debian's modules are installed for Debian's interpreter, whichever python3 is first on PATH.
export PYTHON=/usr/bin/python3 PYTHONDONTWRITEBYTECODE=1

die() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# packages_up_to SECTION
packages_up_to() {
    awk -v last="[$1]" '/^\[/ { if (done) exit; done = $0 == last; next } /^[a-z]/' \
        "$top/scripts/packages.txt"
}

# missing_packages SECTION: those that are not installed, less the optional ones that apt lacks.
missing_packages() {
    local entry package
    packages_up_to "$1" | while read -r entry; do
        package=${entry%\?}
        if ! dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' &&
            { [ "$package" = "$entry" ] ||
                [[ $(LC_ALL=C apt-cache policy "$package") == *"Candidate: "[0-9]* ]]; }; then
            echo "$package"
        fi
    done
}

# install_packages SECTION
install_packages() {
    local missing as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu: install what scripts/packages.txt lists yourself." >&2
        return
    fi
    mapfile -t missing < <(missing_packages "$1")
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Installing with apt-get: ${missing[*]}"
    if [ "$(id -u)" -ne 0 ]; then
        command -v sudo >/dev/null || die "installing needs root or sudo"
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get -qq update || echo "Going on with the package lists as they are." >&2
    mapfile -t missing < <(missing_packages "$1")
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null
}

# quietly COMMAND...: shows the output only if the command fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        die "failed: $*"
    }
}

# configure NAME [OPTIONS]: prepares build/NAME, afresh if the options have changed, or the
# installed libraries have: ./check needs some that ./demo did without.
configure() {
    local folder=$top/build/$1 stamp
    shift
    stamp="options: $*; libraries: $(pkg-config --list-all 2>/dev/null | sort | cksum)"
    [ -x "$top/configure" ] || quietly autoreconf -fi "$top"
    [ "$(cat "$folder/options" 2>/dev/null)" != "$stamp" ] || return 0
    rm -rf "$folder"
    mkdir -p "$folder"
    (cd "$folder" && quietly ../../configure --prefix=/usr --enable-jplsim "$@")
    echo "$stamp" >"$folder/options"
}

# build NAME [OPTIONS]: builds in build/NAME and installs into build/NAME/stage.
build() {
    local folder=$top/build/$1
    echo "Building in build/$1"
    configure "$@"
    quietly make -C "$folder" -j"$(nproc)"
    rm -rf "$folder/stage"
    quietly make -C "$folder" install DESTDIR="$folder/stage"
}
