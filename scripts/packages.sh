# shellcheck shell=bash
# The Debian packages that the scripts need, and how they get installed.

build_packages=(
    cmake ninja-build g++ libgtest-dev libfmt-dev nlohmann-json3-dev libcli11-dev libstb-dev
    libre2-dev libvulkan-dev glslang-tools python3 python3-glad libglfw3-dev
    directx-headers-dev libboost-dev pkgconf
)
driver_packages=(mesa-vulkan-drivers libegl1 libegl-mesa0 libgl1-mesa-dri libvkd3d-utils1)
export build_packages driver_packages

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) == *installed ]] &&
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) != not-installed ]]
}

is_debian() {
    command -v apt-get >/dev/null && grep -Eqs '^ID(_LIKE)?=.*debian' /etc/os-release
}

install_packages() {
    if ! is_debian; then
        echo "This is not Debian, so nothing is installed. The build needs what Debian calls:"
        printf '  %s\n' "$@"
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    echo "Installing with apt-get: ${missing[*]}"
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "That needs root, and there is no sudo. Install them as root, then run this again." >&2
            exit 3
        fi
        echo "That needs root, so sudo may ask for your password."
        as_root=(sudo)
    fi
    if ! { "${as_root[@]}" apt-get update -qq &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null; }; then
        echo "The packages could not be installed; docs/building.md says what each is for." >&2
        exit 3
    fi
}
