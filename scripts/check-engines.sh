#!/usr/bin/env bash
# The specs of the built run time, uncompiled and compiled, on JavaScriptCore (Bun) and SpiderMonkey (js102).
set -euo pipefail
cd "$(dirname "$0")/.."

mapfile -t specs < <(find spec/{machine,native,core,effects,control,concurrent,process,trace,model,engines} -name '*.spec.js' | sort)
# It fails in a pass that is not compiled.
compiled_only=spec/tools/compiled-pass.js

# The binary is large, so it is no devDependency.
prefix="$PWD/node_modules/.cache/bun"
bun="$prefix/node_modules/.bin/bun"
[ -x "$bun" ] || npm install --prefix "$prefix" --no-audit --no-fund --loglevel error "bun@${BUN_VERSION:-1}"
mocha=node_modules/mocha/bin/mocha.js
echo "Bun $("$bun" --version), uncompiled"
"$bun" $mocha "${specs[@]}"
echo "Bun, compiled"
"$bun" --preload ./scripts/engines/compile-on-bun.js $mocha "${specs[@]}" $compiled_only

bundles=node_modules/.cache/engines
echo "$(js102 --version), uncompiled"
node scripts/engines/bundle-specs.js $bundles/uncompiled.js "${specs[@]}"
js102 $bundles/uncompiled.js
echo "SpiderMonkey, compiled"
node scripts/engines/bundle-specs.js --compile $bundles/compiled.js "${specs[@]}" $compiled_only
js102 $bundles/compiled.js
