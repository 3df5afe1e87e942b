# Tcl's own test files, from the Debian source package of the Tcl in use. They are kept in .dev/, which the chroot sees.

# Usage: fetch_tcl_tests SERIES RELEASE FOLDER. The system's apt is left as it is.
fetch_tcl_tests() {
  local series=$1 release=$2 folder=$3 mirror work=$3.partial
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  rm -rf "$work"
  mkdir -p "$work/lists/partial" "$work/parts" "$work/source"
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $release main" >"$work/sources.list"
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o "Dir::Etc::SourceParts=$work/parts"
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o "APT::Sandbox::User=$(id -un)")
  (cd "$work" && "${apt[@]}" update && "${apt[@]}" source --download-only --tar-only "tcl$series") >&2 &&
    tar -xf "$work"/*.orig.tar.* -C "$work/source" --strip-components 1 &&
    mv "$work/source/tests" "$folder" &&
    rm -rf "$work"
}

tcl_suite() {
  has apt-get || die "Cannot get Tcl's tests: they come through apt-get, which is not here"
  local series=8.6 release folder
  release=$(. /etc/os-release && echo "$VERSION_CODENAME")
  if $tcl9; then series=9.0 release=trixie; fi
  folder=$ROOT/.dev/tcl-tests-$series
  if [[ ! -d $folder ]]; then
    need_packages debian-archive-keyring
    say "fetching the source of Tcl $series"
    # A newer release's tests serve too, since only those that pass under the installed tclsh are compared.
    fetch_tcl_tests "$series" "$release" "$folder" ||
      { say "$release did not give it, so the tests are those of unstable" && fetch_tcl_tests "$series" unstable "$folder"; } ||
      die "Cannot get Tcl's tests: apt-get source tcl$series failed"
  fi
  exec_with_tk deno run -A --no-config "$ROOT/tests/tcl_suite/main.ts" "$folder" "$@"
}
