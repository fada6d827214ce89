#!/usr/bin/env bash
# Rewrites requirements*.txt from pyproject.toml, with uv. A pin moves only if it must,
# unless options such as --upgrade or --upgrade-package NAME are given.
set -euo pipefail
cd "$(dirname "$0")/.."
all=$(mktemp)
trap 'rm "$all"' EXIT

compile() {
  uv pip compile pyproject.toml --universal --python-version 3.11 --no-header --no-annotate "$@"
}

# One resolution for all the files, so that they can share an environment.
grep --no-filename == requirements*.txt | sort -u >"$all"
compile --all-extras --output-file "$all" "$@" >/dev/null

{
  echo "# What the book needs, pinned. docs/development.md says how to renew the pins."
  compile --constraint "$all"
} >requirements.txt

extra() {
  {
    echo "# What $2 as well."
    echo "-r requirements.txt"
    compile --constraint "$all" --extra "$1" | grep -vxFf requirements.txt
  } >"requirements-$1.txt"
}
extra dev "the tests and linters need"
extra lab "JupyterLab needs"
extra pdf "the PDF needs"
