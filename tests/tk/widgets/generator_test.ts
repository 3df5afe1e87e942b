import { assert, assertEquals, assertThrows } from "@std/assert";
import { emit } from "../../../tools/generate/emit.ts";
import { buildModels } from "../../../tools/generate/model.ts";
import { keptSurvey, takeSurvey, VERSIONS } from "../../../tools/generate/survey.ts";
import { tkTest } from "../../support/app.ts";
import { projectUrl } from "../../support/process.ts";

const surveys = () => VERSIONS.map(keptSurvey);
const models = buildModels(surveys());
const read = (path) => Deno.readTextFileSync(new URL(projectUrl(path)));

/** The names of all that a survey found, each with its scope. */
function namesIn(survey) {
  return Object.entries(survey).flatMap(([scope, { options, aliases, subcommands }]) => [
    ...Object.keys({ ...options, ...aliases }).map((name) => `${scope} -${name}`),
    ...subcommands.map((name) => `${scope} ${name}`),
  ]);
}

Deno.test("the generated files are current", () => {
  for (const [path, content] of Object.entries(emit(models))) {
    assert(read(path) === content, `${path} is out of date: run "deno task generate"`);
  }
});

tkTest("the running Tk has no option or subcommand that is neither offered nor left out", ({ app, tcl }) => {
  const known = new Set(namesIn(keptSurvey(app.tk9 ? "9.0" : "8.6")));
  const found = namesIn(takeSurvey(tcl));
  assert(found.length > 1500);
  assertEquals(found.filter((name) => !known.has(name)), [], `run "deno task generate --survey"`);
});

Deno.test("an option of Tk's that the tables do not mention stops the generator", () => {
  const [old, latest] = surveys();
  latest.button.options.sparkle = "";
  assertThrows(() => buildModels([old, latest]), Error, `no line for the option "sparkle" of button`);
});

Deno.test("a subcommand of Tk's that the tables do not mention stops the generator", () => {
  for (const subcommand of ["sparkle", "tag sparkle"]) {
    const [old, latest] = surveys();
    latest.text.subcommands.push(subcommand);
    assertThrows(() => buildModels([old, latest]), Error, `no line for the subcommand "${subcommand}" of text`);
  }
});

Deno.test("there are 18 classic widgets, 18 themed ones and the main window", () => {
  const ids = models.filter(({ isWidget }) => isWidget).map(({ id }) => id);
  assertEquals(ids.filter((id) => id.startsWith("ttk.")).length, 18);
  assertEquals(ids.filter((id) => !id.startsWith("ttk.") && id !== "main").length, 18);
});

Deno.test("every member of the generated types has a doc comment", () => {
  const lines = read("tk/widgets/types/widgets.gen.ts").split("\n");
  const isMember = (line) => /^ {2}(readonly |get )?[\w"]/.test(line) && !line.startsWith("  set ");
  assertEquals(lines.filter((line, at) => isMember(line) && !/^ {2}\/\*\* .+ \*\/$/.test(lines[at - 1])), []);
});

Deno.test("what only Tk 9 has is marked", () => {
  const types = read("tk/widgets/types/widgets.gen.ts");
  assert(types.includes("Tk 9 only. */\n  backgroundimage?:"));
  assert(types.includes("Tk 9 only. */\n  readonly rotate:"));
  assert(!types.includes("Tk 9 only. */\n  text?: string;\n  /** The position of the character"));
});

Deno.test("the manual lists all that is left out", () => {
  const manual = read("docs/widgets.md").split("## Left out")[1];
  const names = new Set(models.flatMap(({ leftOut }) => Object.keys(leftOut)));
  assertEquals([...names].filter((name) => !manual.includes(`\`${name.replace(/^-/, "")}\``)), []);
});
