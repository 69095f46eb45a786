# shellcheck shell=bash
# What the scripts in this folder share.

export CI_BEGAN=${CI_BEGAN:-$(date +%s)}

step() { printf '\n== %s (%ss)\n' "$1" "$(($(date +%s) - CI_BEGAN))"; }

# expect TEXT COMMAND...: the command must succeed and print TEXT.
expect() {
    local text=$1 output
    shift
    output=$("$@" 2>&1) && [[ $output == *"$text"* ]] && return
    printf 'expected "%s" from: %s\n%s\n' "$text" "$*" "$output" >&2
    return 1
}

fails() { ! "$@"; }

install_missing() {
    local missing=() package
    for package in "$@"; do
        dpkg -s "$package" >/dev/null 2>&1 || missing+=("$package")
    done
    [ ${#missing[@]} -eq 0 ] && return
    local as_root=()
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq "${missing[@]}"
}
