# Sourced by the other scripts. `set_up [EXTRAS]` leaves a ready environment's interpreter in $python.
# SEAMLESS_BPY chooses Blender: 4.2, 4.5 (the default) or 5, which is the newest 5.x.
# SEAMLESS_VENV names an existing environment, which is used as it is, in place of one in the checkout.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

fail() {
  echo "$0: $*" >&2
  exit 1
}

# find_python VERSION: each of Blender's wheels exists for one Python alone.
find_python() {
  local each
  for each in "python$1" python3 "${PYENV_ROOT:-$HOME/.pyenv}/versions/$1".*/bin/python \
    "$(uv python find "$1" 2>/dev/null)"; do
    if "$each" -c "import ensurepip, sys; sys.exit(not sys.version.startswith('$1.'))" 2>/dev/null; then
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

# fetch_python VERSION: a distribution packages one Python, so uv fetches any other.
fetch_python() {
  apt_install "python$1" "python$1-venv" && return
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv || return 1
  python3 -m venv "$root/.venv-uv" && "$root/.venv-uv/bin/pip" install -q uv && uv python install "$1"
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
  local base venv version wheels PATH=$PATH:$root/.venv-uv/bin
  case ${SEAMLESS_BPY:-4.5} in
    # That wheel accepts any numpy, but the application ships 1.24.
    4.2) venv=.venv-4.2 version=3.11 wheels=('bpy==4.2.*' 'numpy==1.24.*') ;;
    4.5) venv=.venv version=3.11 wheels=('bpy==4.5.*') ;;
    5) venv=.venv-5 version=3.13 wheels=(--upgrade 'bpy==5.*') ;;
    *) fail "SEAMLESS_BPY is $SEAMLESS_BPY: it must be 4.2, 4.5 or 5" ;;
  esac
  venv=${SEAMLESS_VENV:-$root/$venv}
  install_libraries
  if [ -n "${SEAMLESS_VENV:-}" ]; then
    [ -x "$venv/bin/python" ] || fail "SEAMLESS_VENV is $venv, which has no bin/python"
  else
    if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
      base=$(find_python $version) || { fetch_python $version && base=$(find_python $version); } ||
        fail "Python $version with its venv module is missing: install it, as with 'uv python install $version'"
      "$base" -m venv --clear "$venv"
    fi
    echo "Installing into $venv (about 1 GB the first time)" >&2
    "$venv/bin/python" -m pip install -q --disable-pip-version-check "${wheels[@]}" -e "$root${1:+[$1]}"
  fi
  python=$(cd "$venv" && pwd)/bin/python

  # The checkout under its package name, ahead of any other copy that the environment has installed.
  import_root=$(mktemp -d)
  trap 'rm "$import_root/seamless_textures"; rm -r "$import_root"' EXIT
  ln -s "$root" "$import_root/seamless_textures"
  export PYTHONPATH=$import_root
}
