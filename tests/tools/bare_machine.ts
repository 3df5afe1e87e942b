// A chroot with what any Linux desktop has, and no Tcl, Tk, Deno, libXft, libXss or libtommath.

import { dirname, join } from "@std/path";
import { outputOf } from "../ffi/pack/support.ts";

const PROGRAMS = "sh tar gzip tail head mkdir mktemp mv rm chmod id flock env".split(" ");
const LIBRARIES = /^\s*lib(X11|Xext|Xrender|fontconfig|freetype|z|gcc_s|dl|rt|pthread|m)\.so\.\d+ .*=> (.*)$/gm;

/** Fills the folder `root`, and gives a function that turns a command into one that runs there. */
export async function bareMachine(root) {
  const sh = (script, ...args) => outputOf(["sh", "-ec", `PATH=$PATH:/usr/sbin:/sbin; ${script}`, "sh", ...args]);
  const programs = (await sh('for name; do command -v "$name"; done', ...PROGRAMS)).split("\n");
  const libraries = Array.from((await sh("ldconfig -p")).matchAll(LIBRARIES), (match) => match[2]);
  const needed = (await sh('ldd "$@"', ...programs, ...libraries)).match(/\/\S+(?= \(0x)/g);
  const font = (await sh("find /usr/share/fonts -name '*.ttf' | sort")).split("\n")[0];
  const copy = (from, to = from) => {
    Deno.mkdirSync(dirname(join(root, to)), { recursive: true });
    Deno.copyFileSync(from, join(root, to));
  };
  for (const file of new Set([...libraries, ...needed, font, "/etc/fonts/fonts.conf"])) copy(file);
  for (const [index, file] of programs.entries()) copy(file, `/bin/${PROGRAMS[index]}`);
  for (const folder of ["dev", "proc", "tmp/.X11-unix", "home/a user"]) {
    Deno.mkdirSync(join(root, folder), { recursive: true });
  }

  // The mounts exist only in the command's own namespace.
  const enter = `for path in /dev /proc /tmp/.X11-unix; do mount --rbind $path "$0$path"; done
    PATH=$PATH:/usr/sbin:/sbin; exec chroot "$0" /bin/env -i PATH=/bin "HOME=/home/a user" "DISPLAY=$DISPLAY" "$@"`;
  const unshare = ["unshare", "--mount", ...Deno.uid() === 0 ? [] : ["--map-root-user"]];
  return (...command) => [...unshare, "sh", "-ec", enter, root, ...command];
}
