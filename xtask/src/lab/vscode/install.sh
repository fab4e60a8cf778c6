#!/bin/sh
# install.sh FOLDER CODE_SERVER NODE: code-server, which is VS Code's browser build, and the Node.js that it needs.
# Packages' own install scripts are not run, since some download binaries. Native modules are built here instead.
set -eu
folder=$1 code_server=$2 node=$3
mkdir -p "$folder"
cd "$folder"
install() { npm install --ignore-scripts --no-audit --no-fund --loglevel=error "$@"; }

node_package=node-linux-$(node --print process.arch)
echo '{}' >package.json
install "code-server@$code_server" "$node_package@$node" node-gyp@11
ln -sfn "node_modules/$node_package" node
export PATH="$folder/node/bin:$folder/node_modules/.bin:$PATH" npm_config_nodedir="$folder/node"

test -d node_modules/argon2/prebuilds || (cd node_modules/argon2 && node-pre-gyp rebuild)
cd node_modules/code-server/lib/vscode
install --omit=dev
ln -sfn node_modules node_modules.asar
for module in node-pty native-watchdog @vscode/native-watchdog; do
    if test -d "node_modules/$module" && ! test -d "node_modules/$module/prebuilds/${node_package#node-}"; then
        (cd "node_modules/$module" && node-gyp rebuild --silent)
    fi
done
touch "$folder/installed"
