// Reads the product's source files with TypeScript's parser: what each imports, and what it declares.

import { fromFileUrl } from "@std/path";
import { globSync } from "node:fs";
import ts from "typescript";

const ROOT = new URL("../..", import.meta.url);

export const read = (path) => Deno.readTextFileSync(new URL(path, ROOT));

export const folderOf = (path) => path.slice(0, path.lastIndexOf("/") + 1);

/** The project's files that a file imports. `when` is "types", "load" or, for `import()`, "later". */
function importsOf(path, file) {
  const found = [];
  const add = (specifier, when) => {
    if (!specifier?.text?.startsWith(".")) return;
    found.push({ path: new URL(specifier.text, `file:///${path}`).pathname.slice(1), when });
  };
  const visit = (node) => {
    if (ts.isImportDeclaration(node)) add(node.moduleSpecifier, node.importClause?.isTypeOnly ? "types" : "load");
    if (ts.isExportDeclaration(node)) add(node.moduleSpecifier, node.isTypeOnly ? "types" : "load");
    if (ts.isImportTypeNode(node)) add(node.argument.literal, "types");
    if (node.expression?.kind === ts.SyntaxKind.ImportKeyword) add(node.arguments[0], "later");
    ts.forEachChild(node, visit);
  };
  visit(file);
  return found;
}

/** The names that a file declares and exports. What it only passes on from another file is not among them. */
function exportsOf(file) {
  const exported = file.statements.filter(({ modifiers }) =>
    modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
  );
  const declared = exported.flatMap((statement) => statement.declarationList?.declarations ?? statement);
  return [...new Set(declared.flatMap(({ name }) => name?.text ?? []))];
}

/** Each source file of ffi/ and tk/, by its path from the root. */
export const SOURCES = new Map(
  globSync("{ffi,tk}/**/*.ts", { cwd: fromFileUrl(ROOT) }).map((found) => found.replaceAll("\\", "/")).sort().map(
    (path) => {
      const file = ts.createSourceFile(path, read(path), ts.ScriptTarget.ESNext);
      return [path, { imports: importsOf(path, file), exports: exportsOf(file) }];
    },
  ),
);
