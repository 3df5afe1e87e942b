// The package as its users get it, each time in an empty folder outside the checkout, and with no registry.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { existsSync } from "node:fs";
import { deno, once, outputOf, ROOT, run, scratch, sharedScratch, testsNeeding } from "../ffi/pack/support.ts";

const test = testsNeeding("npm, git and tar");

const config = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
const EXPORTS = Object.keys(config.exports);
const shared = sharedScratch();
const dependencies = Deno.env.get("DENOTK_OFFLINE") === "1"
  ? ["--import-map", join(ROOT, "tests/offline/import_map.json")]
  : [];
const hasNpm = Deno.env.get("PATH").split(":").some((folder) => existsSync(join(folder, "npm")));

/** A program that opens a window, presses its button, and prints what the label says then. */
const windowFrom = (specifier) => `
import * as tk from "${specifier}";
const label = tk.label("waiting");
const button = tk.button("Press", { command: () => label.text = "pressed" });
const win = tk.main([button, label], { title: "Installed" }).show();
tk.interpreter().eval("update");
button.invoke();
console.log(label.text, tk.interpreter().eval("winfo viewable ."));
win.destroy();`;

const importsOf = (specifierOf) =>
  `${EXPORTS.map((name) => `import "${specifierOf(name)}";`).join("\n")}\nconsole.log("resolved");`;
const byName = (name) => join(config.name, name);

/** Runs `source` as a program in `folder`. */
function runIn(folder, source, flags = []) {
  Deno.writeTextFileSync(folder.at("main.ts"), source);
  return run(deno("run", "--allow-ffi", ...flags, "main.ts"), { cwd: folder.path });
}

async function assertPrints(running, expected) {
  const { stdout, stderr } = await running;
  assertEquals(stdout, expected, stderr);
}

const tarball = once(async () => {
  await outputOf(deno("run", "-A", ...dependencies, join(ROOT, "tools/package.ts"), shared.at("package.tgz")));
  return shared.at("package.tgz");
});

/** A folder with the tarball installed: by npm or, where there is none, to the same place by tar. */
async function withTarball() {
  const file = await tarball();
  const folder = scratch();
  Deno.writeTextFileSync(
    folder.at("package.json"),
    JSON.stringify({ dependencies: { [config.name]: `file:${file}` } }),
  );
  const place = folder.at("node_modules", config.name);
  if (hasNpm) await outputOf(["npm", "install", "--offline", "--no-audit"], { cwd: folder.path });
  else {
    Deno.mkdirSync(place, { recursive: true });
    await outputOf(["tar", "-xzf", file, "--strip-components=1"], { cwd: place });
  }
  return folder;
}

/** The URL of a repository with the files of this checkout as they are now, committed or not. */
const repository = once(async () => {
  const folder = shared.at("repository");
  Deno.mkdirSync(folder);
  await outputOf(["cp", "-R", "--parents", "deno.json", ...config.publish.include, folder], { cwd: ROOT });
  const git = (...args) => outputOf(["git", "-c", "user.name=test", "-c", "user.email=", ...args], { cwd: folder });
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "--message", "All");
  return toFileUrl(folder).href;
});

async function withClone() {
  const url = await repository();
  const folder = scratch();
  await outputOf(["git", "clone", url, "denotk"], { cwd: folder.path });
  Deno.writeTextFileSync(folder.at("deno.json"), JSON.stringify({ links: ["./denotk"], lock: false }));
  return folder;
}

/** Serves the checkout's source files, and no deno.json. */
function serveSource() {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const file = join(ROOT, new URL(request.url).pathname);
    if (!file.endsWith(".ts") || !existsSync(file)) return new Response(null, { status: 404 });
    return new Response(Deno.readFileSync(file), { headers: { "content-type": "text/plain" } });
  });
  const host = `127.0.0.1:${server.addr.port}`;
  return {
    url: `http://${host}`,
    flags: [`--allow-import=${host}`, "--reload"],
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

test("a window runs from the tarball", async () => {
  using folder = await withTarball();
  await assertPrints(runIn(folder, windowFrom(config.name), ["--check"]), "pressed 1");
});

test("each export of the tarball resolves, with all its types", async () => {
  using folder = await withTarball();
  await assertPrints(runIn(folder, importsOf(byName), ["--check=all"]), "resolved");
});

test("the tarball's types catch a misspelt option", async () => {
  using folder = await withTarball();
  const { stderr } = await runIn(folder, `import * as tk from "${config.name}"; tk.label("a", { txet: "b" });`, [
    "--check",
  ]);
  assertStringIncludes(stderr, "'txet'");
  assertStringIncludes(stderr, "Type checking failed");
});

test("the tarball's compile command builds a file that runs", async () => {
  using folder = await withTarball();
  Deno.writeTextFileSync(folder.at("main.ts"), windowFrom(config.name));
  await outputOf(deno("run", "-A", `npm:${config.name}/compile`, "main.ts", "--offline", "--no-check"), {
    cwd: folder.path,
  });
  Deno.removeSync(folder.at("node_modules"), { recursive: true });
  await assertPrints(run([folder.at("main")], { env: { XDG_CACHE_HOME: folder.path } }), "pressed 1");
});

test("no tarball is built for an export whose types cannot be declared", async () => {
  using folder = scratch();
  const files = ["deno.json", "tools/package.ts", ...config.publish.include];
  await outputOf(["cp", "-R", "--parents", ...files, folder.path], { cwd: ROOT });
  Deno.writeTextFileSync(folder.at("mod.ts"), "export const inferred = Math.random();");
  const { stderr } = await run(deno("run", "-A", ...dependencies, "tools/package.ts"), { cwd: folder.path });
  assertStringIncludes(stderr, "an export has no explicit type");
  assertEquals(existsSync(folder.at("dist")), false);
});

test("a window runs from a git URL", async () => {
  using folder = await withClone();
  await assertPrints(runIn(folder, windowFrom(config.name), ["--no-remote"]), "pressed 1");
});

test("each export of a clone resolves", async () => {
  using folder = await withClone();
  await assertPrints(runIn(folder, importsOf(byName), ["--no-remote"]), "resolved");
});

test("a window runs from mod.ts over HTTP, with no import map", async () => {
  await using site = serveSource();
  using folder = scratch();
  await assertPrints(runIn(folder, windowFrom(`${site.url}/mod.ts`), site.flags), "pressed 1");
});

test("each export resolves over HTTP, with no import map", async () => {
  await using site = serveSource();
  using folder = scratch();
  await assertPrints(runIn(folder, importsOf((name) => `${site.url}/${config.exports[name]}`), site.flags), "resolved");
});

test("the compile command over HTTP builds a file that runs without the server", async () => {
  using folder = scratch();
  {
    await using site = serveSource();
    Deno.writeTextFileSync(folder.at("main.ts"), windowFrom(`${site.url}/mod.ts`));
    const args = ["main.ts", "--offline", "--no-check", site.flags[0]];
    await outputOf(deno("run", "-A", "--reload", `${site.url}/tools/compile.ts`, ...args), { cwd: folder.path });
  }
  await assertPrints(run([folder.at("main")], { env: { XDG_CACHE_HOME: folder.path } }), "pressed 1");
});

test("no export but ./download imports a remote module", async () => {
  for (const name of EXPORTS.filter((name) => name !== "./download")) {
    const info = deno("info", "--json", "--no-config", "--no-remote", "--no-npm", join(ROOT, config.exports[name]));
    const { modules } = JSON.parse(await outputOf(info));
    const failed = modules.flatMap((module) => module.dependencies ?? []).filter(({ code }) => code?.error);
    assertEquals([...modules.filter(({ specifier }) => !/^(file|node):/.test(specifier)), ...failed], [], name);
  }
});
