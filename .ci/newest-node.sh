#!/usr/bin/env bash
# On the newest Node that npm offers, a campaign with a user's module, a notebook and a PDF export run with no warning.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# The package `node` only fetches this one, in an install script.
package=node-linux-$(node -p process.arch)
npm install --silent --prefix newest "$package@$(npm view node version)"
export PATH=$work/newest/node_modules/$package/bin:$PATH
export NODE_OPTIONS=--redirect-warnings=$work/warnings HETSCHED_CACHE=$work/cache
export HETSCHED_STUDY='{ "quick": true, "builtin": true }'
node --version
node -e 'process.emitWarning("Warnings reach the file.")' && rm warnings
hetsched() { node "$root/dist/cli/main.js" "$@"; }

(cd "$root" && node --test .ci/campaigns-inputs.test.mjs)

hetsched init folder
cd folder
cat >mine.ts <<'TS'
import { heft, type Scheduler } from "hetsched";
export const appending: Scheduler = (graph, platform) => heft(graph, platform, { insertion: false });
TS
hetsched campaign offline-2 --builtin --only 'spotrf-960-5' --module mine.ts --csv mine.csv
grep -q ',appending,' mine.csv
hetsched generate potrf --blocks 4 --block-size 960 >potrf.txt
hetsched schedule potrf.txt --platform 2+1 --algorithm appending --module mine.ts --gantt potrf.pdf
head -c 5 potrf.pdf | grep -q %PDF
hetsched run --save notebooks/09-your-own.ipynb
if grep -E '\(node:[0-9]+\)' notebooks/09-your-own.ipynb || cat "$work/warnings" 2>/dev/null; then
  echo "Node $(node --version) gives the warnings above." && exit 1
fi
