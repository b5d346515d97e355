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
install vitest-coverage vitest vitest@5 @vitest/coverage-v8@5 @vitest/coverage-istanbul@5
install vitest vitest vitest@5
install pnpm pnpm pnpm@10
install components vite vite@8 webpack@5 vue@3 @vitejs/plugin-vue@6 vue-loader@17 vue-eslint-parser@10 \
  svelte@5 @sveltejs/vite-plugin-svelte@7 rollup-plugin-svelte@7 svelte-eslint-parser@1

# Each line of Node is conda-forge's build.
install_node() {
  local prefix="$PWD/node_modules/.cache/node-$1"
  [ -x "$prefix/bin/node" ] && return
  command -v micromamba >/dev/null || { echo "Installing Node $1 needs micromamba on the PATH." >&2 && exit 1; }
  micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "nodejs=$1"
}
install_node 24

mocha=node_modules/mocha/bin/mocha.js
node $mocha spec/tools/slow/{builds,recipes,vite,vitest,jest,runtimes,pnpm}.js
node_modules/.cache/node-24/bin/node $mocha spec/tools/slow/{components,eslint-configs}.js

# 22.12 and the latest 22 have different loaders.
for version in ${NODE_VERSIONS:-20.19 22.12 22 24 26}; do
  install_node "$version"
  binary="node_modules/.cache/node-$version/bin/node"
  "$binary" --version
  "$binary" $mocha spec/tools/{register,resolution,packages}.spec.js spec/tools/slow/{register,same-as-tsc,coverage}.js
done
