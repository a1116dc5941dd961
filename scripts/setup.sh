# Sourced by scripts/demo and scripts/test. Each step is skipped when it is already done.

cd "$(dirname "${BASH_SOURCE[0]}")/.."
VENV=$PWD/.venv

# PortAudio, what Qt's wheels expect of the system, and fonts for English and Chinese.
BEDSIDE_PACKAGES=(
    ca-certificates libportaudio2 libasound2-plugins
    libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libsm6 libice6 libxext6 libx11-xcb1
    libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0 libxcb-shape0
    libxcb-sync1 libxcb-xfixes0 libxcb-xinerama0 libxcb-xkb1 libxkbcommon-x11-0
    fonts-dejavu-core fonts-wqy-microhei
)

fail() {
    echo "$0: $*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Debian 13 renamed some libraries; the new packages provide the old names.
missing_packages() {
    local present package
    present=$(dpkg-query -W -f='${db:Status-Status} ${Package} ${Provides}\n' |
        grep '^installed' | tr -s ' ,' '\n')
    for package; do
        grep -qxF -- "$package" <<<"$present" || echo "$package"
    done
}

install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "$0: this is not Debian, so these packages are taken for granted: $*" >&2
        return
    fi
    local missing
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || command -v sudo >/dev/null ||
        fail "there is no sudo. As root, run: apt-get install ${missing[*]}"
    echo "Installing Debian packages: ${missing[*]}" >&2
    as_root bash -c "$(declare -f apt_install); apt_install \"\$@\"" apt_install "${missing[@]}" >&2
}

# Debian starts a server as it installs it. Orthanc would listen on every interface, and the tests
# start their own on loopback.
apt_install() {
    set -e
    local policy=/usr/sbin/policy-rc.d
    if [[ " $* " == *" orthanc "* && ! -e $policy ]]; then
        trap "rm -f $policy" EXIT
        printf '#!/bin/sh\n[ "$1" = --quiet ] && shift\n[ "${1%%.service}" = orthanc ] && exit 101\nexit 0\n' >$policy
        chmod +x $policy
    fi
    export DEBIAN_FRONTEND=noninteractive
    apt-get update -qq
    apt-get install -y -qq --no-install-recommends "$@"
    if [[ " $* " == *" orthanc "* ]]; then
        update-rc.d orthanc disable
        if [[ -d /run/systemd/system ]]; then systemctl disable --now orthanc; fi
    fi
}

# A pyenv shim may name no version, and a Python built by hand may lack ssl or sqlite3.
find_python() {
    local python
    for python in ${PYTHON:-} python3 /usr/bin/python3; do
        "$python" -c 'import ctypes, ensurepip, sqlite3, ssl, sys
sys.exit(1) if sys.version_info < (3, 11) else print(sys.executable)' 2>/dev/null && return
    done
    return 1
}

make_venv() {
    "$VENV/bin/python" -c 'import pip' 2>/dev/null && return
    local python
    if ! python=$(find_python); then
        install_packages python3 python3-venv
        python=$(find_python) || fail "Python 3.11 or later is needed. Name one: PYTHON=... $0"
    fi
    "$python" -m venv --clear "$VENV"
}

# install_project NAME ARGUMENT...: pip runs again when pyproject.toml changes or the checkout moves.
install_project() {
    local stamp=$VENV/.installed-$1 wanted
    shift
    make_venv
    wanted=$({ pwd; cat pyproject.toml; } | cksum)
    [[ -f $stamp && $(<"$stamp") == "$wanted" ]] && return
    echo "Installing Python packages into .venv. This takes a few minutes, once." >&2
    "$VENV/bin/python" -m pip install --quiet --disable-pip-version-check "$@" >&2
    "$VENV/bin/python" -m compileall -q hfscope >&2
    echo "$wanted" >"$stamp"
}
