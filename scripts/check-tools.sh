#!/usr/bin/env bash
# The slow checks of the built package: each bundler, test runner and runtime for real, and the loader on each line of Node.
set -euo pipefail
cd "$(dirname "$0")/.."

# These are large, or need a later Node than the package does, so they are no devDependencies.
install() {
  local prefix="$PWD/node_modules/.cache/$1" binary=$2
  shift 2
  [ -x "$prefix/node_modules/.bin/$binary" ] || npm install --prefix "$prefix" --no-audit --no-fund --loglevel error "$@"
}
install bun bun bun
install deno deno deno@2
install jest jest jest@30 ts-jest@29 typescript@5 @types/jest@30 @babel/core@7 @babel/preset-env@7 @babel/preset-typescript@7
install vitest vitest vitest@5
install node-24 node node@24

mocha=node_modules/mocha/bin/mocha.js
node $mocha spec/tools/slow/{builds,vite,jest,runtimes}.js

# 22.12 and the latest 22 have different loaders.
for version in ${NODE_VERSIONS:-20.19 22.12 22 24}; do
  install "node-$version" node "node@$version"
  binary="node_modules/.cache/node-$version/node_modules/node/bin/node"
  "$binary" --version
  "$binary" $mocha spec/tools/{register,resolution,packages}.spec.js spec/tools/slow/{register,coverage}.js
done
