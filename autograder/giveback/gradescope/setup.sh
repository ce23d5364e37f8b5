#!/usr/bin/env bash
# Gradescope runs this once, to build the image. Its default image has Python 3.10.
set -euo pipefail
umask 022 # Student code runs as another user, which must be able to read the packages.
root=$(cd "$(dirname "$0")" && pwd)
[ -d "$root/source" ] || root=$(dirname "$root")

make_venv() {
    "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null &&
        "$1" -m venv --clear "$root/venv" >/dev/null
}

if ! { make_venv python3.13 || make_venv python3.12 || make_venv python3.11 || make_venv python3; }
then
    python3 -m pip --version >/dev/null || { apt-get update && apt-get install -y python3-pip; }
    python3 -m pip install --no-cache-dir --target "$root/uv" uv
    export UV_PYTHON_INSTALL_DIR="$root/python"
    "$root/uv/bin/uv" python install 3.12
    make_venv "$("$root/uv/bin/uv" python find --no-project 3.12)"
    rm -r "$root/uv"
fi
"$root/venv/bin/python" -m pip install --no-cache-dir -r "$root/source/requirements.txt"
"$root/venv/bin/python" -m compileall -q "$root/source/lib"
