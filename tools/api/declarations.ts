/** The declarations of the package's public API, as TypeScript's compiler sees them. */

import ts from "typescript";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  noLib: true,
  types: [],
};

/** The modules of one checkout, without the bodies of their functions and without their private members. */
export class Declarations {
  readonly #root: URL;
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;

  /** Reads the modules at `entries`, which are paths from `root`, and all that their types refer to. */
  constructor(root: URL, entries: string[]) {
    this.#root = root;
    const host: ts.CompilerHost = {
      ...ts.createCompilerHost(OPTIONS),
      getCurrentDirectory: () => "/",
      useCaseSensitiveFileNames: () => true,
      getCanonicalFileName: (name) => name,
      getSourceFile: (name) => this.#read(name),
      resolveModuleNameLiterals: (literals, from) =>
        literals.map(({ text }) => ({
          resolvedModule: text.startsWith(".")
            ? { resolvedFileName: new URL(text, `file://${from}`).pathname, extension: ts.Extension.Ts }
            : undefined,
        })),
    };
    this.#program = ts.createProgram(entries.map(nameOfEntry), OPTIONS, host);
    this.#checker = this.#program.getTypeChecker();
  }

  #read(name: string): ts.SourceFile {
    const source = Deno.readTextFileSync(new URL(`.${name}`, this.#root));
    const { outputText } = ts.transpileDeclaration(source, { fileName: name, compilerOptions: OPTIONS });
    return ts.createSourceFile(name, outputText, ts.ScriptTarget.ESNext, true);
  }

  #resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
  }

  /** What a module exports, by name, in alphabetical order. A function has one statement for each overload. */
  exportsOf(entry: string): Map<string, ts.Statement[]> {
    const module = this.#checker.getSymbolAtLocation(this.#program.getSourceFile(nameOfEntry(entry))!);
    const symbols = module === undefined ? [] : this.#checker.getExportsOfModule(module);
    symbols.sort((a, b) => a.name < b.name ? -1 : 1);
    return new Map(symbols.map((symbol) => [symbol.name, statementsOf(this.#resolve(symbol))]));
  }

  /** The statements that declare the names which a statement uses, by those names. */
  usedBy(statement: ts.Statement): [string, ts.Statement[]][] {
    const used: [string, ts.Statement[]][] = [];
    const visit = (node: ts.Node): void => {
      const symbol = ts.isIdentifier(node) ? this.#checker.getSymbolAtLocation(node) : undefined;
      if (symbol !== undefined) used.push([this.#resolve(symbol).name, statementsOf(this.#resolve(symbol))]);
      ts.forEachChild(node, visit);
    };
    visit(statement);
    return used;
  }
}

function nameOfEntry(entry: string): string {
  return new URL(entry, "file:///").pathname;
}

/** The top-level statements that declare a symbol. A member or a parameter has none. */
function statementsOf(symbol: ts.Symbol): ts.Statement[] {
  return (symbol.declarations ?? [])
    .map((node) => ts.isVariableDeclaration(node) ? node.parent.parent : node)
    .filter((node) => node.parent !== undefined && ts.isSourceFile(node.parent)) as ts.Statement[];
}
