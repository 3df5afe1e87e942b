# Installing Deno and system packages, or saying how to where that cannot be done.

DENO_VERSION=2.9.6

say() { echo "tools/dev: $*" >&2; }
die() { say "$@" && exit 1; }
has() { command -v "$1" >/dev/null; }

can_be_root() { ((EUID == 0)) || { has sudo && { [[ -t 0 ]] || sudo -n true 2>/dev/null; }; }; }
as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# Runs a command while no other tools/dev of this user holds the lock NAME.
locked() {
  local name=$1
  shift
  mkdir -p "$CACHE"
  (
    if has flock; then flock 9; fi
    "$@" 9>&-
  ) 9>"$CACHE/$name.lock"
}

is_recent_deno() {
  [[ $("$1" --version 2>/dev/null) =~ ^deno\ ([0-9]+)\.([0-9]+) ]] &&
    ((BASH_REMATCH[1] * 1000 + BASH_REMATCH[2] >= 2009))
}

# Puts Deno 2.9 or later on PATH: the user's own, or else the pinned one from its npm package.
need_deno() {
  if is_recent_deno deno; then return; fi
  local folder=$ROOT/.dev/deno-$DENO_VERSION
  [[ -x $folder/deno ]] || locked deno install_deno "$folder"
  export PATH=$folder:$PATH
}

install_deno() {
  local folder=$1
  if [[ -x $folder/deno ]]; then return; fi
  has npm || need_packages npm
  has npm || die "Cannot install Deno: there is no npm. Run: curl -fsSL https://deno.land/install.sh | sh"
  say "installing Deno $DENO_VERSION into $folder"
  mkdir -p "$folder/npm"
  npm install --prefix "$folder/npm" --no-save --ignore-scripts --loglevel=error "deno@$DENO_VERSION" >&2 ||
    die "Cannot install Deno: npm failed. Run: curl -fsSL https://deno.land/install.sh | sh"
  # The binary is in the one optional dependency that fits this platform.
  local binary
  for binary in "$folder"/npm/node_modules/@deno/*/deno; do
    if chmod +x "$binary" && is_recent_deno "$binary"; then
      mv "$binary" "$folder/deno"
      rm -rf "$folder/npm"
      return
    fi
  done
  die "Cannot install Deno: its npm package has no binary for this system. See https://deno.com"
}

missing_packages() {
  local name
  for name in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed* ]] || echo "$name"
  done
}

need_packages() {
  if ! has apt-get; then
    check_without_apt "$@"
    return
  fi
  local missing
  missing=$(missing_packages "$@" | sort -u | xargs)
  if [[ -z $missing ]]; then return; fi
  local remedy="Run: sudo apt-get update && sudo apt-get install $missing"
  can_be_root || die "Cannot install $missing: that needs root. $remedy"
  say "installing $missing"
  locked apt apt_install $missing >&2 || die "Cannot install $missing: apt-get failed. $remedy"
}

apt_install() {
  # One unreachable source fails the update, and need not stop the install.
  as_root apt-get update -qq || true
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=300 "$@" >/dev/null
}

# On other systems nothing is installed: the programs that cannot be done without are looked for.
check_without_apt() {
  local name missing=()
  for name in "$@"; do
    case $(uname):$name in
      Darwin:tk8.6) [[ -n $(ls -d {/opt/homebrew,/usr/local}/opt/tcl-tk* 2>/dev/null) ]] || missing+=(Tk) ;;
      Linux:tk8.6) has wish || has wish8.6 || has wish9.0 || missing+=(Tk) ;;
      Linux:xvfb) has Xvfb || missing+=(Xvfb) ;;
      Linux:xdotool) has xdotool || missing+=(xdotool) ;;
      Linux:x11-apps) has xwd || missing+=(xwd) ;;
    esac
  done
  if ((${#missing[@]} == 0)); then return; fi
  local remedy="Install them with this system's package manager"
  if [[ $(uname) == Darwin ]]; then remedy="Run: brew install tcl-tk"
  elif has dnf; then remedy="Run: sudo dnf install tk xorg-x11-server-Xvfb xdotool xwd"
  elif has pacman; then remedy="Run: sudo pacman -S tk xorg-server-xvfb xdotool xorg-xwd"
  elif has zypper; then remedy="Run: sudo zypper install tk xorg-x11-server-Xvfb xdotool xwd"
  fi
  die "Cannot install ${missing[*]}: there is no apt-get. $remedy"
}

need_locale() {
  if ! has localedef || [[ $(locale -a) == *$COMMA_LOCALE.utf8* ]]; then return; fi
  local command=(localedef -i "$COMMA_LOCALE" -f UTF-8 "$COMMA_LOCALE.UTF-8")
  can_be_root || die "Cannot add the locale $COMMA_LOCALE: that needs root. Run: sudo ${command[*]}"
  locked apt as_root "${command[@]}"
}

# Makes the run one on 8.6, which the library would pass over where 9.0 is installed too.
prefer_tcl8() {
  if ! has apt-get || [[ -n ${DENO_TCL_PATH:-} ]]; then return; fi
  export DENOTK_EXPECT_TCL=8.6
  if [[ -z $(missing_packages libtcl9.0) ]]; then export DENO_TCL_PATH=libtcl8.6.so DENO_TK_PATH=libtk8.6.so; fi
}

# Unpacks the npm package NAME@VERSION as FOLDER, whatever system it is for.
unpack_npm() {
  local folder=$2 download
  has npm || need_packages npm
  download=$(mktemp -d)
  say "fetching $1"
  (cd "$download" && npm pack --loglevel=error "$1" >/dev/null && tar -xzf ./*.tgz) || die "Cannot fetch $1: npm failed."
  chmod -R a+rX "$download/package"
  as_root mv "$download/package" "$folder.partial"
  as_root mv "$folder.partial" "$folder"
  rm -r "$download"
}
