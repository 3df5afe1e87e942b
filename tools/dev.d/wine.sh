# Windows' Deno and Tcl/Tk under Wine. Debian 12's Wine cannot start V8, so Wine 10 comes from a Debian 13 chroot.
#
# The chroot's /opt/windows holds `tcl`, a Tcl/Tk 8.6 that is built from Debian's source, `deno-VERSION`, and `prefix`, a
# Windows installation of which each run gets a copy.

WINDOWS=$CACHE/wine/opt/windows
WINDOWS_DENO=deno-$DENO_VERSION

need_wine() {
  has apt-get && can_be_root && [[ $(uname -m) == x86_64 ]] ||
    die "Cannot set up Wine: its chroot needs Debian or Ubuntu on x86-64, and root or sudo."
  need_chroot wine "${WINE_PACKAGES[@]}"
  [[ -d $WINDOWS/$WINDOWS_DENO && -d $WINDOWS/tcl && -d $WINDOWS/prefix ]] || locked wine install_windows
}

install_windows() {
  as_root mkdir -p "$WINDOWS"
  [[ -d $WINDOWS/$WINDOWS_DENO ]] || unpack_npm "@deno/win32-x64@$DENO_VERSION" "$WINDOWS/$WINDOWS_DENO"
  if [[ ! -d $WINDOWS/tcl ]]; then
    say "building Tcl/Tk for Windows, which takes a few minutes"
    local sources=$CACHE/sources
    private_apt "$sources" deb-src source --download-only tcl8.6 tk8.6
    as_root cp "$sources"/*.orig.tar.* "$CACHE/wine/usr/src/"
    administer_chroot wine bash -c "$(<"$ROOT/tools/dev.d/build_windows_tcl")" build /usr/src /opt/windows/tcl ||
      die "Cannot build Tcl/Tk for Windows: see $CACHE/wine.log"
  fi
  if [[ ! -d $WINDOWS/prefix ]]; then
    say "setting up Wine"
    administer_chroot wine unshare --net bash -c "$(<"$ROOT/tools/dev.d/enter_wine")" enter_wine --create ||
      die "Cannot set up Wine: see $CACHE/wine.log"
  fi
}

# Ends in Windows' Deno, with the given arguments. Each run has a Windows of its own, which goes
# with it, processes and all, and a network that has only loopback.
exec_in_wine() {
  local sudo=() npm cache=$CACHE/wine-deno
  # Deno's databases are not shared between the two systems, but its npm packages are.
  npm=$(deno_cache)/npm
  mkdir -p "$cache" "$npm"
  [[ -e $cache/npm ]] || ln -sfn "$npm" "$cache/npm"
  ((EUID == 0)) || sudo=(sudo --preserve-env)
  exec "${sudo[@]}" unshare --mount --net --pid --fork --kill-child --mount-proc \
    "$ROOT/tools/dev.d/enter_chroot" "$CACHE/wine" 0:0 "$PWD" /tmp "$ROOT" "$cache" "$npm" -- \
    env -u DENO_TCL_PATH -u DENO_TK_PATH -u TMPDIR -u NODE_EXTRA_CA_CERTS -u DENO_CERT PATH=/usr/sbin:/usr/bin \
    "DENO_DIR=Z:${cache//\//\\}" \
    DENOTK_EXPECT_TCL=8.6 "$ROOT/tools/dev.d/enter_wine" "$EUID:$(id -g)" "$WINDOWS_DENO" "$@"
}

# Runs all the tests, each folder in a Windows of its own, since Wine gets several times slower in one long run. It ends
# with the totals, in the form of `deno test`.
test_each_folder_in_wine() {
  local folder log word try status outcome=ok
  local -A total=([passed]=0 [failed]=0 [ignored]=0)
  log=$(mktemp)
  cd "$ROOT"
  for folder in $(find tests -name '*_test.ts' -printf '%h\n' | sort -u); do
    # Real input passes through Wine and the X server, which now and then reorder it. So a folder gets a second try.
    for try in 1 2; do
      ((try == 1)) || say "$folder failed under Wine, and is run once more"
      NO_COLOR=1 tools/dev test --wine "$folder"/*_test.ts 2>&1 </dev/null | tee "$log" && status=0 || status=$?
      ((status != 0)) || break
    done
    for word in "${!total[@]}"; do
      total[$word]=$((total[$word] + 0$(sed -nE "/^(ok|FAILED) \| /s/.* ([0-9]+) $word.*/ + \1/p" "$log" | tail -n 1)))
    done
    # A run that crashed reports no failure of its own.
    ((status == 0)) || grep -q '^FAILED | ' "$log" || total[failed]=$((total[failed] + 1))
    ((status == 0)) || outcome=FAILED
  done
  rm "$log"
  echo "$outcome | ${total[passed]} passed | ${total[failed]} failed | ${total[ignored]} ignored"
  [[ $outcome == ok ]]
}
