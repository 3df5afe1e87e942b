# The example, on the user's display or, where there is none, on a private one.

demo() {
  need_packages "${TK_PACKAGES[@]}"
  local example=(deno run --allow-ffi "$ROOT/examples/hello.ts")
  if [[ -n ${DISPLAY:-} || $(uname) != Linux ]]; then exec "${example[@]}"; fi

  need_packages "${DISPLAY_PACKAGES[@]}" "${DEMO_PACKAGES[@]}"
  say "there is no display, so the example runs under Xvfb"
  start_display
  setpriv --pdeathsig TERM "${example[@]}" &
  local window picture=$ROOT/.dev/hello.png
  window=$(timeout 60 xdotool search --sync --onlyvisible --name '^Hello$') ||
    die "Cannot run the demo: the example opened no window"
  mkdir -p "$ROOT/.dev"
  xwd -silent -id "$window" | xwdtopnm -quiet | pnmtopng -quiet >"$picture"
  say "saved a screenshot as $picture"
}
