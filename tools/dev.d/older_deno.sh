# A short test on the oldest Deno that is supported, and on the last before its timers changed. They come from npm.

OLDER_DENOS=(2.5.7 2.7.14)
# The last release that is too old, which must be refused by name.
REFUSED_DENO=2.4.4

install_older_deno() {
  local folder=$CACHE/deno-$1
  if [[ -x $folder/deno ]]; then return; fi
  has npm || need_packages npm
  say "installing Deno $1 into $folder"
  mkdir -p "$folder/npm"
  npm install --prefix "$folder/npm" --no-save --ignore-scripts --loglevel=error "deno@$1" >&2 ||
    die "Cannot install Deno $1: npm failed"
  local binary
  for binary in "$folder"/npm/node_modules/@deno/*/deno; do
    if chmod +x "$binary" && "$binary" --version >/dev/null 2>&1; then mv "$binary" "$folder/deno"; fi
  done
  rm -rf "$folder/npm"
  [[ -x $folder/deno ]] || die "Cannot install Deno $1: its npm package has no binary for this system"
}

older_deno() {
  local version supported=
  for version in "${OLDER_DENOS[@]}" "$REFUSED_DENO"; do locked deno install_older_deno "$version"; done
  for version in "${OLDER_DENOS[@]}"; do supported+=$CACHE/deno-$version/deno$'\n'; done
  export DENOTK_OLDER_DENOS=$supported DENOTK_REFUSED_DENO=$CACHE/deno-$REFUSED_DENO/deno
  exec "$ROOT/tools/dev" test "$ROOT/tests/older_deno/smoke.ts" "$@"
}
