#!/usr/bin/env bash
# Installs the real simulators, the linters and the peer into .tools/. What is in place already is left alone.
# With the argument "bench", it adds the peers that only the benchmark needs; with "openmodelica", that tool.
set -euo pipefail
cd "$(dirname "$0")/../.."

staticcheck=honnef.co/go/tools/cmd/staticcheck@v0.8.2
peer=pyneuroml==1.3.22 # carries jNeuroML 0.14.0
eden=eden-simulator==0.2.3
eden_glibc=sysroot_linux-64=2.28
openmodelica=omcompiler=1.26.3
tellurium=(tellurium==2.2.13.1 six==1.17.0) # it imports six without asking for it
callers=(OSBModelValidation==0.4.0 docopt==0.6.2 PyRx==0.3.0 PyYAML==6.0.5 # then what pyNeuroML imports to read results
	PyLEMS==0.6.9 matplotlib-scalebar==0.9.0 ppft==1.7.8 progressbar2==4.7.1 python-utils==5.0.0)
nineml=(nineml==1.0.1 sympy==1.5.1 future==1.0.0) # it uses names that later SymPy lacks
requirements=conformance/install/requirements.txt
python=${PYTHON:-python3}
conda=$(command -v micromamba || command -v mamba || command -v conda || true)

missing=()
# need PACKAGE PROBE...: the Debian package is needed if the probe fails.
need() { "${@:2}" >/dev/null 2>&1 || missing+=("$1"); }

# NEURON's programs load Python as a shared library.
has_libpython() {
	"$python" -c 'import os, sys, sysconfig
folder, name, framework = sysconfig.get_config_vars("LIBDIR", "LDLIBRARY", "PYTHONFRAMEWORK")
sys.exit(not framework and not os.path.exists(os.path.join(folder, name)))'
}

install_system_packages() {
	need g++ g++ --version
	need make make --version
	need perl perl -v
	need default-jre-headless java -version
	need python3-venv "$python" -c 'import ensurepip, venv'
	need python3-dev has_libpython
	need octave octave-cli --version
	need xppaut command -v xppaut
	need libsundials-dev test -e /usr/include/cvode/cvode.h
	need libxml2-utils xmllint --version
	need openmpi-bin mpiexec --version
	need libopenmpi-dev mpicc --showme:version
	((${#missing[@]})) || return 0
	if ! command -v apt-get >/dev/null; then
		echo "Install your system's equivalents of these Debian packages, then run this again: ${missing[*]}" >&2
		exit 1
	fi
	local as_root=(env DEBIAN_FRONTEND=noninteractive)
	((EUID == 0)) || as_root=(sudo "${as_root[@]}")
	"${as_root[@]}" apt-get update
	"${as_root[@]}" apt-get install -y --no-install-recommends "${missing[@]}"
}

# step NAME PINS: runs install_NAME, unless it has finished with these pins in this place.
step() {
	local stamp=.tools/installed-$1 want="$PWD $2"
	[[ -f $stamp && $(<"$stamp") == "$want" ]] && return
	echo "Installing $1"
	"install_$1"
	echo "$want" >"$stamp"
}

pip_install() { "$1/bin/python" -m pip install --quiet --disable-pip-version-check "${@:2}"; }

conda_install() {
	rm -rf "$1"
	"$conda" create --quiet --yes --prefix "$PWD/$1" --override-channels --channel conda-forge "$2"
}

# A virtual environment cannot be moved, so .tools/ starts afresh in a new place.
install_environment() { "$python" -m venv --clear .tools; }

install_simulators() { pip_install .tools -r "$requirements"; }

# Most of what it brings is never imported, so only what is gets compiled.
install_tellurium() {
	pip_install .tools --no-compile --constraint "$requirements" "${tellurium[@]}"
	env -u PYTHONDONTWRITEBYTECODE MPLBACKEND=Agg .tools/bin/python -c 'import tellurium'
}

install_staticcheck() { GOBIN=$PWD/.tools/bin go install "$staticcheck"; }

# The peer has an environment of its own, because its package brings a jnml command too.
install_peer() {
	"$python" -m venv --clear .tools/peer
	pip_install .tools/peer --no-deps "$peer"
	cat >.tools/bin/jneuroml <<'LAUNCHER'
#!/bin/sh
exec java -Xmx4G -Djava.awt.headless=true \
	-jar "${0%/*}"/../peer/lib/python*/site-packages/pyneuroml/lib/jNeuroML-*-jar-with-dependencies.jar "$@"
LAUNCHER
	chmod +x .tools/bin/jneuroml
}

# The benchmark calls the program in the package, and none of its Python.
install_eden() {
	pip_install .tools --no-deps --upgrade --target .tools/eden "$eden"
	ln -sf eden_simulator/data/bin/eden .tools/eden/eden
}

# EDEN is linked statically, and crashes on loading a later glibc's maths library. This gcc links its code to an old one.
install_eden_glibc() {
	conda_install .tools/eden/glibc "$eden_glibc"
	mkdir -p .tools/eden/compiler
	printf '#!/usr/bin/env bash\ngcc=%q root=%q\n' "$(command -v gcc)" "$PWD/.tools/eden/glibc/x86_64-conda-linux-gnu/sysroot" >.tools/eden/compiler/gcc
	cat >>.tools/eden/compiler/gcc <<'LAUNCHER'
exec "$gcc" "$@" --sysroot="$root" -L"$root/lib64" -L"$root/usr/lib64" -Wl,--disable-new-dtags,-rpath,"$root/lib64"
LAUNCHER
	chmod +x .tools/eden/compiler/gcc
}

# OSB Model Validation and pyNeuroML, in an environment that also sees the simulators' packages and the peer's.
install_callers() {
	"$python" -m venv --clear .tools/callers
	pip_install .tools/callers --no-deps "${callers[@]}"
	local packages=(.tools/callers/lib/python*/site-packages)
	printf '%s\n' "$PWD"/.tools/{,peer/}lib/python*/site-packages >"${packages[0]}/tools.pth"
	ln -sf ../callers/bin/omv .tools/bin/omv
	cat >.tools/bin/callers-python <<'LAUNCHER'
#!/bin/sh
exec "${0%/*}"/../callers/bin/python "$@"
LAUNCHER
	chmod +x .tools/bin/callers-python
}

# NineML's library has an environment of its own, because Brian needs a later SymPy.
install_nineml() {
	"$python" -m venv --clear .tools/nineml
	pip_install .tools/nineml "${nineml[@]}"
	cat >.tools/bin/nineml-python <<'LAUNCHER'
#!/bin/sh
exec "${0%/*}"/../nineml/bin/python "$@"
LAUNCHER
	chmod +x .tools/bin/nineml-python
}

# omc compiles with its environment's own compilers, so that has to be active.
install_openmodelica() {
	if [[ -z $conda ]]; then
		echo "OpenModelica comes from conda-forge: install micromamba, mamba or conda, then run this again" >&2
		exit 1
	fi
	conda_install .tools/openmodelica "$openmodelica"
	printf '#!/usr/bin/env bash\nexec %q run --prefix %q %q "$@"\n' "$conda" "$PWD"/.tools/openmodelica{,/bin/omc} >.tools/bin/omc
	chmod +x .tools/bin/omc
}

install_system_packages
step environment "$("$python" --version)"
step simulators "$(<"$requirements")"
step tellurium "${tellurium[*]}"
step staticcheck "$staticcheck $(go env GOVERSION)"
step peer "$peer"
step nineml "${nineml[*]}"
step callers "${callers[*]}"
if [[ ${1:-} == bench ]]; then step eden "$eden"; fi
if [[ ${1:-} == bench && -n $conda && $(uname -sm) == "Linux x86_64" ]]; then step eden_glibc "$eden_glibc"; fi
if [[ ${1:-} == openmodelica ]]; then step openmodelica "$openmodelica"; fi
echo "The tools are in .tools/bin"
