# Deno and Tcl/Tk 8.6 for Linux on ARM64, under qemu. Debian's libraries for it are unpacked into a folder, not installed.

ARM64=$CACHE/arm64
ARM64_DENO=$ARM64/deno-$DENO_VERSION

need_arm64() {
  has apt-get && [[ $(uname -m) == x86_64 ]] || die "Cannot set up ARM64: that needs Debian or Ubuntu on x86-64."
  need_packages "${TK_PACKAGES[@]}" "${EMULATOR_PACKAGES[@]}"
  [[ -d $ARM64_DENO && -d $ARM64/root ]] || locked arm64 install_arm64
}

install_arm64() {
  mkdir -p "$ARM64"
  [[ -d $ARM64_DENO ]] || unpack_npm "@deno/linux-arm64-glibc@$DENO_VERSION" "$ARM64_DENO"
  as_root chmod +x "$ARM64_DENO/deno"
  if [[ -d $ARM64/root ]]; then return; fi
  say "unpacking Tcl/Tk for ARM64 into $ARM64"
  private_apt "$ARM64/apt" "deb [arch=arm64]" -o APT::Architecture=arm64 -o APT::Architectures=arm64 \
    install -y --download-only --no-install-recommends "${ARM64_PACKAGES[@]}"
  rm -rf "$ARM64/root.partial"
  local file
  for file in "$ARM64"/apt/archives/lib*.deb "$ARM64"/apt/archives/zlib*.deb; do dpkg-deb -x "$file" "$ARM64/root.partial"; done
  mv "$ARM64/root.partial" "$ARM64/root"
}

# Ends in the given command, in namespaces where programs for ARM64 run as they are, and `deno` is one of them. The
# network has only loopback.
exec_in_arm64() {
  exec unshare --map-root-user --mount --net env -u DENO_TCL_PATH -u DENO_TK_PATH "PATH=$ARM64_DENO:$PATH:/usr/sbin" \
    DENOTK_EXPECT_TCL=8.6 bash -ec '
      mount -t binfmt_misc none /proc/sys/fs/binfmt_misc ||
        { echo "tools/dev: Cannot run ARM64 programs: that needs Linux 6.7 or later" >&2; exit 1; }
      grep -v "^#" /usr/lib/binfmt.d/qemu-aarch64.conf >/proc/sys/fs/binfmt_misc/register
      ip link set lo up
      mount --bind "$0/usr/share/tcltk" /usr/share/tcltk
      mount -t overlay overlay -o "lowerdir=$0/usr/lib:$0/lib:/usr/lib" /usr/lib
      exec "$@"' "$ARM64/root" "$@"
}
