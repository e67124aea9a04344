# shellcheck shell=bash
# What the commands in tools/ share: finding cores and Python, installing what is missing, and building.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
build_dir=$root/build
cmake_options=()

# Debian and Ubuntu names. PETSc spends much of a solve in the BLAS, and the serial OpenBLAS is the fastest.
petsc_packages=(libpetsc-real-dev libopenblas-serial-dev)
build_packages=(g++ cmake ninja-build pkg-config libopenmpi-dev openmpi-bin libhdf5-openmpi-dev libfftw3-dev
                libfftw3-mpi-dev libcli11-dev libmuparser-dev libfmt-dev nlohmann-json3-dev)
unit_test_packages=(libgtest-dev libgmock-dev librapidcheck-dev)

say() { printf '\n== %s\n' "$*"; }

fail() {
  printf '%s: %s\n' "$(basename "$0")" "$*" >&2
  exit 1
}

# The cores that this process may use, within a container's quota. At most 16, which suits a login node.
count_cores() {
  local cores quota period
  cores=$(env -u OMP_NUM_THREADS nproc)
  if [[ -r /sys/fs/cgroup/cpu.max ]] && read -r quota period </sys/fs/cgroup/cpu.max && [[ $quota != max ]]; then
    quota=$(((quota + period - 1) / period))
    cores=$((quota < cores ? quota : cores))
  fi
  echo $((cores < 16 ? cores : 16))
}

# Installs those of the named packages that are missing. Fails, naming them, where it cannot.
install_packages() {
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ! command -v apt-get >/dev/null || { ((EUID != 0)) && ! command -v sudo >/dev/null; }; then
    echo "Installing needs apt-get, and root or sudo. Install these, or load modules for them: ${missing[*]}" >&2
    return 1
  fi
  ((EUID == 0)) || as_root=(sudo)
  say "Installing ${missing[*]}"
  # One unreachable source fails the update, although the others may have all that is needed.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq \
    --no-install-recommends "${missing[@]}"
}

# Takes pairs COMMAND:PACKAGE.
need_commands() {
  local pair missing=()
  for pair in "$@"; do
    command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

# Sets $python to an interpreter that has the named modules. Debian's belong to /usr/bin/python3, which need
# not be the first on the PATH.
find_python() {
  local candidates=(python3 /usr/bin/python3)
  [[ -z ${PYTHON:-} ]] || candidates=("$PYTHON")
  for python in "${candidates[@]}"; do
    "$python" -c 'import sys, importlib.util as u; sys.exit(not all(map(u.find_spec, sys.argv[1:])))' "$@" \
      2>/dev/null && return
  done
  return 1
}

need_python() {
  local module packages=()
  find_python "$@" && return
  for module in "$@"; do
    case $module in
      ensurepip) packages+=(python3-venv) ;;
      xdist) packages+=(python3-pytest-xdist) ;;
      *) packages+=("python3-${module,,}") ;;
    esac
  done
  install_packages "${packages[@]}" && find_python "$@"
}

# Runs a module of tools/ with the given arguments, in the caller's directory.
run_module() {
  find_python numpy h5py matplotlib ||
    fail "found no Python with NumPy, h5py and Matplotlib: run tools/quickstart, or set PYTHON"
  PYTHONPATH=$root/tools${PYTHONPATH:+:$PYTHONPATH} exec "$python" -m "$@"
}

# Makes `configure` and `build` use clang, in a folder of its own.
use_clang() {
  need_commands clang++:clang || fail "there is no clang++"
  build_dir=$root/build-clang
  cmake_options=(--preset clang)
}

# Configures $build_dir, with the unit tests ON or OFF. CMake is the judge of what is there, so libraries from
# modules or from $PETSC_DIR count, and nothing is installed if it finds them all.
configure() {
  local tests=$1 packages=("${build_packages[@]}") fresh=true
  [[ ! -f $build_dir/CMakeCache.txt ]] || fresh=false
  say "Configuring in $build_dir"
  mkdir -p "$build_dir"
  try_configure "$tests" && return
  # The failed attempt may have cached a wrong library, such as a serial HDF5.
  ! $fresh || rm -rf "$build_dir/CMakeCache.txt" "$build_dir/CMakeFiles"
  [[ -n ${PETSC_DIR:-} ]] || packages+=("${petsc_packages[@]}")
  [[ $tests == OFF ]] || packages+=("${unit_test_packages[@]}")
  install_packages "${packages[@]}" && try_configure "$tests" && return
  tail -n 25 "$build_dir/configure.log" >&2
  fail "CMake failed: see above, and $build_dir/configure.log"
}

try_configure() {
  local generator=()
  if [[ ! -f $build_dir/CMakeCache.txt && -z ${CMAKE_GENERATOR:-} ]] && command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  cmake -S "$root" -B "$build_dir" "${generator[@]}" "${cmake_options[@]}" -DFVFEEC_TESTS="$1" \
    >"$build_dir/configure.log" 2>&1
}

build() {
  say "Building"
  cmake --build "$build_dir" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(count_cores)}"
}

# Answers -h and --help with the comment at the top of the calling script.
answer_help() {
  if [[ ${1:-} == -h || ${1:-} == --help ]]; then
    sed -n '2,/^[^#]/s/^# \?//p' "$0"
    exit 0
  fi
}
