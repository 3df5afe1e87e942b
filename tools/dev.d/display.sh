# A private X server.

# Starts Xvfb on a free display and exports DISPLAY. The server ends with this process, however that ends, and also
# after an `exec`. Tk on macOS needs none.
start_display() {
  if [[ $(uname) != Linux ]]; then return; fi
  local folder number=
  folder=$(mktemp -d)
  mkfifo "$folder/number"
  # Without -noreset the server turns clients away for a moment whenever its last one has gone.
  setpriv --pdeathsig TERM Xvfb -displayfd 3 -screen 0 1280x1024x24 -dpi 96 -nolisten tcp -noreset \
    3>"$folder/number" </dev/null >"$folder/log" 2>&1 &
  read -r -t 60 number <"$folder/number" || cat "$folder/log" >&2
  rm -r "$folder"
  [[ -n $number ]] || die "Cannot start Xvfb: it gave no display"
  export DISPLAY=:$number
  unset WAYLAND_DISPLAY
  # The session bus belongs to the real desktop, whose file chooser would open there.
  export DBUS_SESSION_BUS_ADDRESS=disabled:
}
