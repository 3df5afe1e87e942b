# The newest Tcl/Tk 8.6 and 9.0, built from Debian unstable's source with upstream's defaults. So 9.0 keeps its scripts
# inside the library (zipfs), which Debian's own build does not. All checkouts share them.

NEWEST_ROOT=$CACHE/newest
NEWEST_VERSIONS=(8.6 9.0)
NEWEST_PACKAGES=(gcc libc6-dev make zip zlib1g-dev libx11-dev libxft-dev libxss-dev debian-archive-keyring)

# Unpacks upstream's tarballs of the named source packages in the working folder. The system's apt is left as it is.
fetch_unstable_source() {
  local mirror name
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  mkdir -p apt/lists/partial apt/parts
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror unstable main" >apt/sources.list
  local apt=(apt-get -o "Dir::Etc::SourceList=$PWD/apt/sources.list" -o "Dir::Etc::SourceParts=$PWD/apt/parts"
    -o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt")
  "${apt[@]}" update && "${apt[@]}" source --download-only --tar-only "$@" || return
  for name in "$@"; do
    mkdir "$name" && tar -xf "$name"_*.orig.tar.* -C "$name" --strip-components 1 || return
  done
}

compile_newest() {
  local version=$1 prefix=$NEWEST_ROOT/$1 name
  fetch_unstable_source "tcl$version" "tk$version" || return
  for name in tcl tk; do
    (cd "$name$version/unix" && sh ./configure "--prefix=$prefix" "--with-tcl=$prefix/lib" &&
      make "-j$(nproc)" binaries libraries && make install-binaries install-libraries install-headers) || return
  done
  if [[ $version == 8.6 ]]; then make -C tcl8.6/unix install-msgs; fi
}

build_newest() {
  local version=$1 prefix=$NEWEST_ROOT/$1
  if [[ -e $prefix/.built ]]; then return; fi
  say "building the newest Tcl/Tk $version in $prefix, which takes a few minutes"
  rm -rf "$prefix"
  mkdir -p "$prefix/source"
  (cd "$prefix/source" && compile_newest "$version") >"$prefix.log" 2>&1 </dev/null ||
    die "Cannot build Tcl/Tk $version: see $prefix.log"
  touch "$prefix/.built"
}

# Makes this shell's programs load the newest build of a version. One that may not read DENO_TCL_PATH looks for the
# library by name, so the loader is told of the folder too.
use_newest() {
  local version=$1 lib=$NEWEST_ROOT/$1/lib
  [[ " ${NEWEST_VERSIONS[*]} " == *" $version "* ]] ||
    die "Cannot build Tcl/Tk $version: the version must be one of ${NEWEST_VERSIONS[*]}"
  has apt-get || die "Cannot build Tcl/Tk $version: its source comes through apt-get, which is not here"
  need_packages "${NEWEST_PACKAGES[@]}"
  locked "newest$version" build_newest "$version"
  export DENOTK_EXPECT_TCL=$version DENO_TCL_PATH=$lib/libtcl$version.so LD_LIBRARY_PATH=$lib
  DENO_TK_PATH=$(echo "$lib"/lib*tk"$version".so)
  export DENO_TK_PATH
}

# Runs a command of tools/dev on each version in turn, and fails if either run does.
on_each_newest() {
  local command=$1 version status=0
  shift
  for version in "${NEWEST_VERSIONS[@]}"; do "$ROOT/tools/dev" "$command" "--newest=$version" "$@" || status=$?; done
  return $status
}
