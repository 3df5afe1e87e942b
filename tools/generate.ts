/**
 * Writes the .gen.ts files of tk/widgets/ from the tables in tools/generate/ and the surveys of Tk 8.6 and 9.0 kept there.
 * With `--survey`, it first asks the Tk that it can load what it has, and keeps that as the survey of its version.
 */

import { emit } from "./generate/emit.ts";
import { buildModels } from "./generate/model.ts";
import { keptSurvey, surveyFile, takeSurvey, VERSIONS } from "./generate/survey.ts";

if (Deno.args.includes("--survey")) {
  const { interpreter } = await import("../mod.ts");
  const tcl = interpreter();
  const version = tcl.getVarAs("string", "tk_version");
  Deno.writeTextFileSync(surveyFile(version), JSON.stringify(takeSurvey(tcl), null, 2) + "\n");
  tcl.call("destroy", ".");
  console.log(`Surveyed Tk ${version}`);
}

for (const [path, content] of Object.entries(emit(buildModels(VERSIONS.map(keptSurvey))))) {
  Deno.writeTextFileSync(new URL(`../${path}`, import.meta.url), content);
  console.log(`Wrote ${path}`);
}
