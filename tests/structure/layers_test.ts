// Each folder's README.md says what the folder is for, and which folders lie below it. This holds the imports to that.

import { assert, assertEquals } from "@std/assert";
import { folderOf, read, SOURCES } from "./sources.ts";

const FOLDERS = [...new Set(SOURCES.keys().map(folderOf))];

/** The folders that a README names after some words. */
function namedAfter(words, folder) {
  const [, sentence = ""] = read(`${folder}README.md`).replace(/\s+/g, " ").split(words);
  return sentence.split(/\.(?: |$)/)[0].matchAll(/`([\w/]+\/)`/g).map(([, name]) => name).toArray();
}

/** The layer of a folder: itself, unless it says that it is part of another. */
const layerOf = (folder) => namedAfter("It is part of", folder)[0] ?? folder;

/** The first circle in a graph, as the nodes on it. */
function findCycle(nodes, next) {
  const clear = new Set();
  function walk(node, trail) {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (clear.has(node)) return undefined;
    for (const other of next(node)) {
      const cycle = walk(other, [...trail, node]);
      if (cycle) return cycle;
    }
    clear.add(node);
  }
  for (const node of nodes) {
    const cycle = walk(node, []);
    if (cycle) return cycle;
  }
}

function layersBelow(layer) {
  const below = new Set([layer]);
  for (const each of below) for (const next of namedAfter("It imports from", each)) below.add(next);
  return below;
}

function importsWhere(isWrong) {
  return SOURCES.entries().flatMap(([from, { imports }]) =>
    imports.filter(({ path }) => isWrong(from, path)).map(({ path }) => `${from} imports ${path}`)
  ).toArray();
}

Deno.test("the search for a circle finds one", () => {
  const graph = { a: ["b"], b: ["c", "d"], c: [], d: ["b"] };
  assertEquals(findCycle(["a"], (node) => graph[node]), ["b", "d", "b"]);
});

Deno.test("each folder says its job, and its place among the layers", () => {
  assert(FOLDERS.length > 20);
  for (const folder of FOLDERS) {
    assert(/\.\s+It (imports (from|nothing)|is part of)/.test(read(`${folder}README.md`)), `${folder}README.md`);
  }
});

Deno.test("no layer lies below itself", () => {
  assertEquals(findCycle(FOLDERS, (folder) => namedAfter("It imports from", folder)), undefined);
});

Deno.test("no import points up or sideways, not even one of a type", () => {
  const below = new Map(FOLDERS.map((folder) => [folder, layersBelow(layerOf(folder))]));
  assertEquals(
    importsWhere((from, to) => !SOURCES.has(to) || !below.get(folderOf(from)).has(layerOf(folderOf(to)))),
    [],
  );
});

Deno.test("no files import each other in a circle at run time", () => {
  const loaded = (path) => SOURCES.get(path).imports.filter(({ when }) => when === "load").map(({ path }) => path);
  assertEquals(findCycle(SOURCES.keys(), loaded), undefined);
});

Deno.test("ffi/ imports nothing from tk/, and tk/ enters ffi/ only through internal.ts or a mod.ts", () => {
  assertEquals(importsWhere((from, to) => from.startsWith("ffi/") && !to.startsWith("ffi/")), []);
  const isDoor = (path) => path === "ffi/internal.ts" || path.endsWith("/mod.ts");
  assertEquals(importsWhere((from, to) => from.startsWith("tk/") && to.startsWith("ffi/") && !isDoor(to)), []);
});
