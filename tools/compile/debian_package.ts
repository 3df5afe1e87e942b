// A built program as a package for Debian and Ubuntu, with an entry in the desktop's menu.

import { createHash } from "node:crypto";
import { type ArchiveEntry, type Bytes, FILE_DATE, writeArchive } from "../../ffi/pack/archive.ts";
import { textEntry } from "./files.ts";
import type { Identity } from "./app_identity.ts";

/** What a runtime pack and Deno leave to the system. */
const DEPENDS = "libc6, libgcc-s1, libx11-6, libxext6, libxrender1, libfontconfig1, libfreetype6, zlib1g";

function fields(values: Record<string, string | number | undefined>, separator: string): string {
  return Object.entries(values).flatMap(([key, value]) => value === undefined ? [] : `${key}${separator}${value}\n`)
    .join("");
}

function desktopEntry({ name, id, icons }: Identity): string {
  return "[Desktop Entry]\n" + fields({
    Type: "Application",
    Name: name.replaceAll("\\", "\\\\"),
    Exec: `/usr/bin/${id}`,
    Icon: icons.size > 0 ? id : undefined,
    Terminal: "false",
    Categories: "Utility;",
    // The desktop finds the icon for a window by this.
    StartupWMClass: id,
  }, "=");
}

/** The files, each after the folders that lead to it, with the paths that dpkg expects. */
function withFolders(files: ArchiveEntry[]): ArchiveEntry[] {
  const folders = files.flatMap(({ path }) =>
    Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1))
  );
  return [...[...new Set(["", ...folders])].map((path) => ({ path })), ...files]
    .map((entry) => ({ ...entry, path: `./${entry.path}` }));
}

/** One member of an `ar` archive. */
function member(name: string, bytes: Bytes): Bytes[] {
  const header = `${name.padEnd(16)}${`${FILE_DATE}`.padEnd(12)}0     0     100644  ${
    `${bytes.length}`.padEnd(10)
  }\`\n`;
  return [new TextEncoder().encode(header), bytes, new TextEncoder().encode("\n".repeat(bytes.length % 2))];
}

/** The maintainer, from the variables that Debian's own tools read. */
function maintainer(identity: Identity): string {
  const [name, email] = ["DEBFULLNAME", "DEBEMAIL"].map((variable) => Deno.env.get(variable)?.replace(/\s+/g, " "));
  return `${name || identity.name}${email ? ` <${email}>` : ""}`;
}

/** The parts of a `.deb` that installs `program` as a command. */
export async function debianPackage(program: Bytes, identity: Identity, target: string): Promise<Bytes[]> {
  const { id, name, version, icons } = identity;
  const files: ArchiveEntry[] = [
    { path: `usr/bin/${id}`, bytes: program, executable: true },
    textEntry(`usr/share/applications/${id}.desktop`, desktopEntry(identity)),
    ...icons.entries().map(([size, bytes]) => ({
      path: `usr/share/icons/hicolor/${size}x${size}/apps/${id}.png`,
      bytes,
    })),
  ];
  const control = fields({
    Package: id,
    // To Debian, 1.0-beta comes after 1.0, and 1.0~beta before it.
    Version: version.replaceAll("-", "~"),
    Architecture: target.startsWith("x86_64") ? "amd64" : "arm64",
    Maintainer: maintainer(identity),
    "Installed-Size": files.reduce((sum, { bytes }) => sum + Math.ceil(bytes!.length / 1024), 0),
    Depends: DEPENDS,
    Section: "utils",
    Priority: "optional",
    Description: name,
  }, ": ");
  const sums = files.map(({ path, bytes }) => `${createHash("md5").update(bytes!).digest("hex")}  ${path}\n`).join("");
  return [
    new TextEncoder().encode("!<arch>\n"),
    ...member("debian-binary", new TextEncoder().encode("2.0\n")),
    ...member(
      "control.tar.gz",
      await writeArchive(withFolders([textEntry("control", control), textEntry("md5sums", sums)])),
    ),
    ...member("data.tar.gz", await writeArchive(withFolders(files))),
  ];
}
