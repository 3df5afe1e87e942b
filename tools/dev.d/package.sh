# The npm tarballs: the package itself, and a runtime pack for each system.

# Usage: build_packages [FOLDER]
# Each pack is built by the compile command on its own system, which for two of them is emulated.
build_packages() {
  local folder scratch system version
  folder=$(realpath -m "${1:-$ROOT/dist}")
  cd "$ROOT"
  version=$(sed -n 's/^  "version": "\(.*\)",$/\1/p' deno.json)
  deno task --quiet package "$folder/denotk-tcltk-$version.tgz"
  if [[ $(uname -sm) != "Linux x86_64" ]]; then
    say "the runtime packs are left out: they are built on Linux x86-64"
    return
  fi
  # Wine's chroot sees /tmp, and no other folder for temporary files.
  scratch=$(mktemp -d -p /tmp)
  trap "rm -rf '$scratch'" EXIT
  for system in "" --arm64 --wine; do
    tools/dev run $system -A tools/compile.ts --build-pack -o "$scratch/pack$system.tar.gz"
    deno run -A --no-config tools/runtime_package.ts "$scratch/pack$system.tar.gz" "$folder"
  done
}
