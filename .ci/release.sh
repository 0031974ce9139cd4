#!/usr/bin/env bash
# What the releases offered still works: their exports, commands and flags, their own notebooks, and what they installed.
# The two lists beside this file are those of the last release, which hold those of the earlier ones.
set -euo pipefail
releases=(fab4919 279acec)
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
hetsched() { node "$root/dist/cli/main.js" "$@"; }

hetsched init "$work"
cp "$root/.ci/release-exports.txt" "$root/.ci/release-flags.txt" "$work"
cd "$work"

echo "export type { $(paste -sd, release-exports.txt) } from 'hetsched';" >exports.mts
node "$root/node_modules/typescript/bin/tsc" --noEmit --strict --skipLibCheck --module nodenext exports.mts

while IFS=: read -r command flags; do
  # shellcheck disable=SC2086
  help=$(hetsched $command --help)
  grep -q "^Usage: hetsched $command" <<<"$help" || { echo "The command $command is gone." && exit 1; }
  for flag in $flags; do
    grep -qE -- "^ +$flag( |$)" <<<"$help" || { echo "$command has lost $flag." && exit 1; }
  done
done <release-flags.txt

export HETSCHED_STUDY='{ "quick": true, "builtin": true }'
notebooks_of() {
  hetsched init "$1"
  rm "$1"/notebooks/*.ipynb
  git -C "$root" archive "$1" notebooks | tar -x -C "$1"
  (cd "$1/notebooks" && hetsched run ./*.ipynb)
}
jobs=()
for release in "${releases[@]}"; do
  notebooks_of "$release" &
  jobs+=($!)
done
for job in "${jobs[@]}"; do wait "$job"; done

# The last release installs a kernel and a working folder. It is then upgraded in place, as by git pull and npm ci.
"$root/.ci/need" jupyter-nbconvert
export JUPYTER_DATA_DIR=$work/jupyter
mkdir installed
git -C "$root" archive "${releases[-1]}" | tar -x -C installed
(cd installed && npm ci --silent)
node installed/dist/cli/main.js init earlier
node installed/dist/cli/main.js kernel install
rm -r installed
mkdir installed
cp -r "$root"/{package.json,dist,data,notebooks} installed
ln -s "$root/node_modules" installed
cd earlier
node_modules/.bin/hetsched --help | grep simulate >/dev/null
cd notebooks
/usr/bin/jupyter-nbconvert --to notebook --execute 09-your-own.ipynb --output executed.ipynb
test -s output/ratios.pdf
