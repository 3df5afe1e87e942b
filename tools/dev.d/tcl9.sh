# Tcl/Tk 9.0 in a Debian 13 chroot, since its libraries need a newer glibc than Debian 12 has. All checkouts share it.

TCL9_ROOT=$CACHE/tcl9

# Checkouts may want different packages, so the chroot keeps a list of all that it has been given.
tcl9_is_current() {
  local name installed
  installed=" $(xargs 2>/dev/null <"$TCL9_ROOT/.packages") "
  for name in "${TCL9_PACKAGES[@]}" "$COMMA_LOCALE"; do [[ $installed == *" $name "* ]] || return 1; done
}

need_tcl9() {
  has apt-get && can_be_root || die "Cannot set up Tcl 9: the chroot needs Debian or Ubuntu, and root or sudo." \
    "With Tcl/Tk 9.0 installed, run: DENOTK_EXPECT_TCL=9.0 deno task test"
  tcl9_is_current || locked tcl9 update_tcl9
}

create_tcl9() {
  need_packages debootstrap debian-archive-keyring
  local mirror
  # With no Debian source in apt's lists, debootstrap takes its own default.
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  say "creating a Debian 13 chroot in $TCL9_ROOT, which takes a few minutes"
  as_root rm -rf --one-file-system "$TCL9_ROOT.partial"
  as_root unshare --mount debootstrap --variant=minbase trixie "$TCL9_ROOT.partial" $mirror >"$CACHE/tcl9.log" 2>&1 ||
    die "Cannot create the chroot: debootstrap failed, see $CACHE/tcl9.log"
  as_root mv "$TCL9_ROOT.partial" "$TCL9_ROOT"
}

update_tcl9() {
  if tcl9_is_current; then return; fi
  [[ -d $TCL9_ROOT ]] || create_tcl9
  say "installing in the chroot: ${TCL9_PACKAGES[*]}"
  # The chroot reaches its mirror as this system does.
  as_root cp -L /etc/resolv.conf /etc/hosts "$TCL9_ROOT/etc/"
  { apt-config dump | grep -E '^Acquire::(Check-|https?::Proxy)' || true; } |
    as_root tee "$TCL9_ROOT/etc/apt/apt.conf.d/90host" >/dev/null
  as_root unshare --mount "$ROOT/tools/dev.d/enter_chroot" "$TCL9_ROOT" 0:0 / -- \
    env -u TMPDIR DEBIAN_FRONTEND=noninteractive LC_ALL=C.UTF-8 bash -ec '
      dpkg --configure -a
      apt-get update
      apt-get install -y --no-install-recommends "$@"
      apt-get clean
      localedef -i "$0" -f UTF-8 "$0.UTF-8"
      echo "$* $0" >>/.packages' "$COMMA_LOCALE" "${TCL9_PACKAGES[@]}" >"$CACHE/tcl9.log" 2>&1 </dev/null ||
    die "Cannot install in the chroot: see $CACHE/tcl9.log"
}

# Ends in the given command, run in the chroot as this user. It sees the checkout, the working folder, /tmp, Deno and
# Deno's cache at their usual paths.
exec_in_tcl9() {
  local binary sudo=()
  binary=$(deno eval --no-config 'console.log(Deno.execPath())')
  DENO_DIR=$(deno info --no-config --json | sed -n 's/^ *"denoDir": "\(.*\)",$/\1/p')
  export DENO_DIR
  mkdir -p "$DENO_DIR"
  ((EUID == 0)) || sudo=(sudo --preserve-env)
  exec "${sudo[@]}" unshare --mount "$ROOT/tools/dev.d/enter_chroot" "$TCL9_ROOT" "$EUID:$(id -g)" "$PWD" \
    /tmp "${TMPDIR:-/tmp}" "$ROOT" "$DENO_DIR" "$binary" -- \
    env -u DENO_TCL_PATH -u DENO_TK_PATH "PATH=$(dirname "$binary"):/usr/sbin:/usr/bin" "$@"
}
