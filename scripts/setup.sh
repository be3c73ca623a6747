# Shared by the scripts in this folder, which source it. It writes to standard error only.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv

# What Qt and OpenGL need on Debian and Ubuntu, beyond the wheels.
window_packages=(
    fonts-dejavu-core libdbus-1-3 libegl1 libfontconfig1 libgl1 libgl1-mesa-dri libglib2.0-0 libglx-mesa0
    libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0
    libxcb-shape0 libxcb-xinerama0 libxcb-xkb1 libxkbcommon-x11-0
)

say() {
    echo "wassvar: $*" >&2
}

# Install those of the named Debian packages that are missing. On another system, do nothing.
install_system_packages() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0
    local installed package missing=() as_root=(env)
    # A package may go by a name that it provides, as libglib2.0-0t64 does.
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides} \n' | grep '^installed' | tr ',\n' '  ')
    for package in "$@"; do
        [[ $installed == *" $package "* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    say "installing the missing system packages with apt-get: ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo env)
    local apt=("${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
    "${apt[@]}" update >&2 || true # one broken source need not stop the rest
    if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null; then
        say "that failed; ask an administrator to run: apt-get install ${missing[*]}"
        return 1
    fi
}

find_python() {
    local name
    for name in ${PYTHON:+"$PYTHON"} python3 python3.{14,13,12,11} python; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    say "Python 3.11 or later is needed; install it, or name it in the variable PYTHON"
    return 1
}

make_venv() {
    local python
    python=$(find_python) || return
    if ! "$python" -c 'import ensurepip' 2>/dev/null; then
        install_system_packages "$("$python" -c 'import sys; print("python%d.%d-venv" % sys.version_info[:2])')"
    fi
    say "making a virtual environment in $venv"
    "$python" -m venv --clear "$venv" >&2
}

# Install the checkout into its virtual environment, with the extra that $1 names, if any. A stamp records
# what was installed from where, so this is done again when pyproject.toml changes or the checkout moves.
install_project() {
    local extra=${1:-} wanted
    local stamp=$venv/installed${extra:+-$extra}
    wanted=$(echo "$root" && cat "$root/pyproject.toml")
    [[ -x $venv/bin/python && -f $stamp && $(<"$stamp") == "$wanted" ]] && return
    "$venv/bin/python" -m pip --version >/dev/null 2>&1 || make_venv
    say "installing the Python packages, which takes a minute or two the first time"
    (cd "$root" && "$venv/bin/python" -m pip install -q --disable-pip-version-check -e ".${extra:+[$extra]}" >&2)
    echo "$wanted" | tee "$venv/installed" >"$stamp"
}
