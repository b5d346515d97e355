#!/usr/bin/env bash
# The slow checks of the built package: real builds with each bundler, and the loader on each line of Node.
set -euo pipefail
cd "$(dirname "$0")/.."

mocha=node_modules/mocha/bin/mocha.js
node $mocha spec/tools/slow/builds.js

# 22.12 and the latest 22 have different loaders. The binaries are large, so they are no devDependencies.
for version in ${NODE_VERSIONS:-20.19 22.12 22 24}; do
  prefix="$PWD/node_modules/.cache/node-$version"
  binary="$prefix/node_modules/node/bin/node"
  [ -x "$binary" ] || npm install --prefix "$prefix" --no-audit --no-fund --loglevel error "node@$version"
  "$binary" --version
  "$binary" $mocha spec/tools/register.spec.js spec/tools/slow/register.js
done
