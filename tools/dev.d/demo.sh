# The example, on the user's display or, where there is none, on a private one.

demo() {
  need_packages "${TK_PACKAGES[@]}"
  if [[ -n ${DISPLAY:-} || $(uname) != Linux ]]; then exec deno run --allow-ffi "$ROOT/examples/hello.ts"; fi

  need_packages "${DISPLAY_PACKAGES[@]}"
  say "there is no display, so the example runs under Xvfb"
  start_display
  mkdir -p "$ROOT/.dev"
  exec deno run --allow-ffi --allow-write "$ROOT/tools/demo.ts" "$ROOT/.dev/hello.png"
}
