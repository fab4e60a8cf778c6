#!/bin/sh
# start.sh FOLDER: shows VS Code in Chromium, with one terminal that fills the window and runs $RUN.
# The lab starts it in namespaces of its own, so it reaches no network and leaves no process behind.
set -eu
folder=$1 address=127.0.0.1:8080
ip link set lo up

# These only clear the window of everything but the terminal. None changes how the terminal answers.
mkdir -p server/User browser/Default
cat >server/User/settings.json <<END
{
    "terminal.integrated.profiles.linux": {"lab": {"path": "$RUN"}},
    "terminal.integrated.defaultProfile.linux": "lab",
    "terminal.integrated.stickyScroll.enabled": false,
    "terminal.integrated.initialHint": false,
    "workbench.startupEditor": "terminal",
    "workbench.editor.showTabs": "none",
    "workbench.activityBar.location": "hidden",
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "workbench.statusBar.visible": false,
    "workbench.enableExperiments": false,
    "chat.disableAIFeatures": true,
    "extensions.autoCheckUpdates": false,
    "telemetry.telemetryLevel": "off"
}
END
# The browser would otherwise ask before the first paste.
cat >browser/Default/Preferences <<END
{"profile": {"content_settings": {"exceptions": {"clipboard": {"http://$address,*": {"setting": 1}}}}}}
END

EXTENSIONS_GALLERY='{}' "$folder/node/bin/node" "$folder/node_modules/code-server" --auth none --bind-addr $address \
    --user-data-dir server --disable-telemetry --disable-update-check --disable-workspace-trust &
until "$folder/node/bin/node" --eval "fetch('http://$address/healthz')" 2>/dev/null; do sleep 0.5; done

# Chromium does not start as root with its sandbox, and the lab needs root for the namespaces.
exec chromium --no-sandbox --test-type --no-first-run --disable-background-networking --disable-component-update \
    --user-data-dir=browser --use-angle=swiftshader --enable-unsafe-swiftshader \
    --window-position=0,0 --window-size=900,600 --app="http://$address/?ew=true"
