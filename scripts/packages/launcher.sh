#!/bin/sh
# The tarsier command, run by the app's own program. Chromium reads nothing after the "--".
#
# A command ends before Chromium starts, and shows no page, so there is nothing to put in a sandbox;
# but unless told so, Chromium stops for root and in most containers. When the arguments ask for the
# window, the command starts the program again without any of these switches.
program="$(dirname "$(readlink -f "$0")")/../lib/tarsier/tarsier"
exec "$program" --run-command --no-sandbox --no-zygote \
  --ozone-platform=headless --disable-gpu --log-level=3 -- "$@"
