# Tcl/Tk 9.0 in a Debian 13 chroot, since its libraries need a newer glibc than Debian 12 has.

need_tcl9() {
  has apt-get && can_be_root || die "Cannot set up Tcl 9: the chroot needs Debian or Ubuntu, and root or sudo." \
    "With Tcl/Tk 9.0 installed, run: DENOTK_EXPECT_TCL=9.0 deno task test"
  need_chroot tcl9 "${TCL9_PACKAGES[@]}"
}

# Ends in the given command, run in the chroot as this user. It sees the checkout, the working folder, /tmp, Deno and
# Deno's cache at their usual paths.
exec_in_tcl9() {
  local binary sudo=()
  binary=$(deno eval --no-config 'console.log(Deno.execPath())')
  DENO_DIR=$(deno_cache)
  export DENO_DIR
  mkdir -p "$DENO_DIR"
  ((EUID == 0)) || sudo=(sudo --preserve-env)
  exec "${sudo[@]}" unshare --mount "$ROOT/tools/dev.d/enter_chroot" "$CACHE/tcl9" "$EUID:$(id -g)" "$PWD" \
    /tmp "${TMPDIR:-/tmp}" "$ROOT" "$DENO_DIR" "$binary" -- \
    env -u DENO_TCL_PATH -u DENO_TK_PATH "PATH=$(dirname "$binary"):/usr/sbin:/usr/bin" "$@"
}
