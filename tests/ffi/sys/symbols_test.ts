// Reads our tables of C functions against the headers of the Tcl and Tk that are loaded.

import { assert, assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { loadTcl } from "../../../ffi/sys/load.ts";
import { TCL_SYMBOLS as SANDBOX_SYMBOLS } from "../../../ffi/sandbox/symbols.ts";
import { tclSymbols, TK_SYMBOLS, VERSION_SYMBOLS } from "../../../ffi/sys/symbols.ts";

const { series } = loadTcl();
const tcl9 = series === "9.0";
const FOLDER = `/usr/include/tcl${series}`;
const HEADERS = ["tcl.h", "tclDecls.h", "tclPlatDecls.h", "tcl-private/generic/tclIntDecls.h", "tk.h", "tkDecls.h"];

/** C types that are not plain pointers, as Deno passes them on 64-bit Linux. */
const C_TYPES = {
  "void": "void",
  "int": "i32",
  "Tcl_UniChar": "u16",
  "Tcl_WideInt": "i64",
  "double": "f64",
  "Tcl_Size": tcl9 ? "word" : "i32",
  "unsigned long": "word",
  "unsigned int": "u32",
  "TCL_HASH_TYPE": tcl9 ? "word" : "u32",
  "size_t": "word",
};
const OPAQUE = /\*|\[\]|^(ClientData|Tcl_(Channel|Command|Encoding|EncodingState|ThreadId|TimerToken)|Tk_\w+)$/;

/** Where we differ on purpose, as `name place: C type as ours`. */
const HARMLESS = {
  "8.6": [
    // A 32-bit parameter is the low half of the same register.
    "Tcl_LimitSetCommands 1: i32 as word",
    "Tcl_Alloc 0: u32 as word",
    "Tcl_WriteRaw 2: i32 as word",
    "Tcl_OpenCommandChannel 1: i32 as word",
    "Tcl_NRCallObjProc 3: i32 as word",
    "Tcl_NRCmdSwap 2: i32 as word",
  ],
  "9.0": [
    // A result that is not needed.
    "Tcl_FindExecutable result: word as void",
    // The count is at most that of one buffer, or -1, so its low half is exact.
    "Tcl_WriteRaw result: word as i32",
  ],
};

function fromC(declaration) {
  const type = declaration.replace(/\b(const|CONST\w*|TCL_NORETURN\d?|register)\b/g, "").replace(/\s+/g, " ").trim();
  const unnamed = type.replace(/ \w+$/, "");
  const known = C_TYPES[type] ?? (type.includes("*") ? undefined : C_TYPES[unnamed]);
  assert(known !== undefined || OPAQUE.test(type) || OPAQUE.test(unnamed), `unknown C type: ${type}`);
  return known ?? "word";
}

function fromDeno(type) {
  return ["usize", "isize", "pointer", "buffer"].includes(type) ? "word" : type;
}

function prototypes() {
  const text = HEADERS.map((name) => Deno.readTextFileSync(`${FOLDER}/${name}`)).join("\n");
  const found = text.matchAll(/^EXTERN\s+([\w\s*]+?)\s*\b(T(?:cl|k)\w+)\s*\(([^()]*)\)[^;()]*;/gm);
  return new Map(found.map(([, result, name, list]) => [name, { result, list }]));
}

function differences(table, declared) {
  return Object.entries(table).flatMap(([key, { name = key, parameters, result, optional }]) => {
    if (!declared.has(name)) return optional ? [] : [`${name}: not declared`];
    const prototype = declared.get(name);
    const expected = prototype.list.trim() === "void" ? [] : prototype.list.split(",").map(fromC);
    if (expected.length !== parameters.length) return [`${name}: takes ${expected.length} parameters`];
    return [["result", fromC(prototype.result), result], ...expected.map((type, i) => [i, type, parameters[i]])]
      .filter(([, type, ours]) => type !== fromDeno(ours))
      .map(([place, type, ours]) => `${name} ${place}: ${type} as ${fromDeno(ours)}`);
  });
}

const ignore = !existsSync(`${FOLDER}/tkDecls.h`);

Deno.test(`each parameter and result is as the headers declare it (needs ${FOLDER})`, { ignore }, () => {
  const table = { ...VERSION_SYMBOLS, ...tclSymbols(tcl9 ? 9 : 8), ...TK_SYMBOLS, ...SANDBOX_SYMBOLS };
  assertEquals(differences(table, prototypes()).sort(), HARMLESS[series].toSorted());
});

Deno.test(`the other version's table does not pass that check (needs ${FOLDER})`, { ignore }, () => {
  const found = differences(tclSymbols(tcl9 ? 8 : 9), prototypes());
  assert(found.some((line) => line.startsWith("Tcl_NewStringObj 1:")), found.join("\n"));
});
