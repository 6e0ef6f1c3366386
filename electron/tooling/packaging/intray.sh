#!/bin/sh
# The `intray` command of the Linux and macOS builds. It may be linked from a folder on the PATH.
here=$(dirname "$(readlink -f "$0")")
for app in "$here/../intray-app" "$here/../../MacOS/Intray" /opt/Intray/intray-app; do
  [ -x "$app" ] && break
done

# As cli/program.ts does; here the pool starts before any of our code runs.
export UV_THREADPOOL_SIZE="${UV_THREADPOOL_SIZE:-16}"

# This mode ends before Chromium starts, so there is no page to sandbox, and root may use it too.
# `--` keeps Chromium from reading the user's options as its own.
exec "$app" --command-line --no-sandbox --no-zygote --log-level=3 -- "$@"
