/** What the real Tk reports about itself, and the kept copy of that for each version. */

import { fileURLToPath } from "node:url";
import type { Tcl } from "../../ffi/tcl.ts";

/** What Tk has in one scope. Options map to their defaults, and aliases to the options that they stand for. */
export interface Surveyed {
  options: Record<string, string>;
  aliases: Record<string, string>;
  subcommands: string[];
}

/** What one version of Tk has, by scope. */
export type Survey = Record<string, Surveyed>;

/** The versions of Tk that the generated code serves, oldest first. */
export const VERSIONS = ["8.6", "9.0"];

/** The file that keeps a version's survey. */
export function surveyFile(version: string): URL {
  return new URL(`tk${version}.json`, import.meta.url);
}

/** The kept survey of a version. */
export function keptSurvey(version: string): Survey {
  return JSON.parse(Deno.readTextFileSync(surveyFile(version)));
}

/** Surveys the Tk that is loaded in an interpreter. */
export function takeSurvey(tcl: Tcl): Survey {
  tcl.evalFile(fileURLToPath(new URL("survey.tcl", import.meta.url)));
  const survey: Survey = {};
  for (const [scope, found] of tcl.getVarAs({ dict: { dict: "string" } }, "::survey::found")) {
    const record = (key: string) => Object.fromEntries(tcl.callAs({ dict: "string" }, "format", "%s", found.get(key)));
    const subcommands = tcl.callAs({ list: "string" }, "format", "%s", found.get("subcommands"));
    survey[scope] = { options: record("options"), aliases: record("aliases"), subcommands };
  }
  tcl.call("namespace", "delete", "::survey");
  return survey;
}
