# Debian 13 chroots, for programs that need a newer system than Debian 12. All checkouts share them.

# Makes the chroot $CACHE/NAME hold the packages that follow.
need_chroot() {
  local name=$1
  shift
  chroot_has "$name" "$@" || locked "$name" update_chroot "$name" "$@"
}

# Checkouts may want different packages, so a chroot keeps a list of all that it has been given.
chroot_has() {
  local package installed
  installed=" $(xargs 2>/dev/null <"$CACHE/$1/.packages") "
  for package in "${@:2}" "$COMMA_LOCALE"; do [[ $installed == *" $package "* ]] || return 1; done
}

# The bare system, of which each chroot starts as a copy.
create_bare_chroot() {
  local root=$CACHE/debian13 mirror
  if [[ -d $root ]]; then return; fi
  need_packages debootstrap debian-archive-keyring
  # With no Debian source in apt's lists, debootstrap takes its own default.
  mirror=$(debian_mirror)
  say "creating a Debian 13 system in $root, which takes a few minutes"
  as_root rm -rf --one-file-system "$root.partial"
  as_root unshare --mount debootstrap --variant=minbase trixie "$root.partial" $mirror >"$root.log" 2>&1 ||
    die "Cannot create the chroot: debootstrap failed, see $root.log"
  as_root mv "$root.partial" "$root"
}

debian_mirror() { apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p; }

update_chroot() {
  if chroot_has "$@"; then return; fi
  local name=$1 root=$CACHE/$1
  shift
  if [[ ! -d $root ]]; then
    locked debian13 create_bare_chroot
    as_root rm -rf --one-file-system "$root.partial"
    as_root cp -a "$CACHE/debian13" "$root.partial"
    as_root mv "$root.partial" "$root"
  fi
  say "installing in the chroot $root: $*"
  # The chroot reaches its mirror as this system does.
  as_root cp -L /etc/resolv.conf /etc/hosts "$root/etc/"
  { apt-config dump | grep -E '^Acquire::(Check-|https?::Proxy)' || true; } |
    as_root tee "$root/etc/apt/apt.conf.d/90host" >/dev/null
  administer_chroot "$name" bash -ec '
      dpkg --configure -a
      apt-get update
      apt-get install -y --no-install-recommends -o Dpkg::Options::=--force-unsafe-io "$@"
      apt-get clean
      localedef -i "$0" -f UTF-8 "$0.UTF-8"
      echo "$* $0" >>/.packages' "$COMMA_LOCALE" "$@" || die "Cannot install in the chroot: see $root.log"
}

# Runs a command as root in the chroot NAME, and keeps its output in $CACHE/NAME.log.
administer_chroot() {
  as_root unshare --mount "$ROOT/tools/dev.d/enter_chroot" "$CACHE/$1" 0:0 / -- \
    env -u TMPDIR DEBIAN_FRONTEND=noninteractive LC_ALL=C.UTF-8 "${@:2}" >"$CACHE/$1.log" 2>&1 </dev/null
}

deno_cache() { deno info --no-config --json | sed -n 's/^ *"denoDir": "\(.*\)",$/\1/p'; }

# Usage: private_apt FOLDER TYPE ARGS...
# Runs `apt-get ARGS` in FOLDER on Debian 12's packages, with lists of its own and none installed, so that the system's
# apt is left as it is. TYPE starts the source line: `deb-src`, or `deb [arch=arm64]`.
private_apt() {
  local folder=$1 type=$2 mirror
  shift 2
  need_packages debian-archive-keyring
  mirror=$(debian_mirror)
  [[ -n $mirror ]] || die "Cannot download Debian's packages: apt lists no Debian source. Add one, and run apt-get update."
  mkdir -p "$folder"/{lists,archives}/partial
  echo "$type $mirror bookworm main" >"$folder/sources.list"
  local apt=(
    apt-get -o "Dir::Etc::SourceList=$folder/sources.list" -o Dir::Etc::SourceParts=/dev/null
    -o "Dir::State::Lists=$folder/lists" -o Dir::State::Status=/dev/null -o "Dir::Cache=$folder"
    -o Dir::Etc::Trusted=/usr/share/keyrings/debian-archive-keyring.gpg -o "APT::Sandbox::User=$(id -un)"
  )
  (cd "$folder" && "${apt[@]}" update && "${apt[@]}" "$@") >"$folder/log" 2>&1 ||
    die "Cannot download Debian's packages: see $folder/log"
}
