# Sourced by the other scripts. `set_up [EXTRAS]` leaves a ready environment's interpreter in $python.
# SEAMLESS_VENV names an existing environment, which is used as it is, in place of .venv.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

fail() {
  echo "$0: $*" >&2
  exit 1
}

# Blender 4.5's wheel exists for Python 3.11 alone.
find_python() {
  local each
  for each in python3.11 python3 "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.11*/bin/python \
    "$(uv python find 3.11 2>/dev/null)"; do
    if "$each" -c 'import ensurepip, sys; sys.exit(sys.version_info[:2] != (3, 11))' 2>/dev/null; then
      echo "$each"
      return
    fi
  done
  return 1
}

apt_install() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  command -v apt-get >/dev/null || return 1
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  echo "Installing $*" >&2
  "${as_root[@]}" apt-get update -qq || true # One broken source need not stop the others.
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >&2
}

# Ubuntu 24.04 and Debian 13 package no Python 3.11, so uv fetches one.
fetch_python() {
  apt_install python3.11 python3.11-venv && return
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv || return 1
  python3 -m venv "$root/.venv-uv" && "$root/.venv-uv/bin/pip" install -q uv && uv python install 3.11
}

# What bpy loads, and what EEVEE needs to render with no display.
install_libraries() {
  [ "$(uname)" = Linux ] || return 0
  local each missing=()
  local packages=(libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri libglx-mesa0 libxi6 libxkbcommon0
    libxrender1 libxfixes3 libsm6 libxxf86vm1)
  for each in "${packages[@]}"; do
    [[ $(dpkg-query -W -f '${Status}' "$each" 2>/dev/null) == *"ok installed"* ]] || missing+=("$each")
  done
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}" ||
    echo "$0: could not install ${missing[*]} (Debian's names). If Blender fails, install them as root." >&2
}

# Khronos's glTF validator, which judges the exported files.
install_validator() {
  [ ! -d "$root/node_modules/gltf-validator" ] || ! command -v node >/dev/null || return 0
  command -v npm >/dev/null || apt_install nodejs npm || fail "the tests need Node.js and npm: install them"
  (cd "$root" && npm install --include=dev --no-package-lock --no-audit --no-fund --loglevel=error >&2)
}

set_up() {
  local base venv=${SEAMLESS_VENV:-$root/.venv} PATH=$PATH:$root/.venv-uv/bin
  install_libraries
  if [ -n "${SEAMLESS_VENV:-}" ]; then
    [ -x "$venv/bin/python" ] || fail "SEAMLESS_VENV is $venv, which has no bin/python"
  else
    if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
      base=$(find_python) || { fetch_python && base=$(find_python); } ||
        fail "Python 3.11 with its venv module is missing: install it, as with 'uv python install 3.11'"
      "$base" -m venv --clear "$venv"
    fi
    echo "Installing into $venv (about 1 GB the first time)" >&2
    "$venv/bin/python" -m pip install -q --disable-pip-version-check 'bpy==4.5.*' -e "$root${1:+[$1]}"
  fi
  python=$(cd "$venv" && pwd)/bin/python

  # The checkout under its package name, ahead of any other copy that the environment has installed.
  import_root=$(mktemp -d)
  trap 'rm "$import_root/seamless_textures"; rm -r "$import_root"' EXIT
  ln -s "$root" "$import_root/seamless_textures"
  export PYTHONPATH=$import_root
}
