/** The words of `exec` and `open |`, taken apart. */

import { TclError } from "../base/errors.ts";

/** Which of a pipeline's ends become its channel, as `Tcl_OpenCommandChannel` takes them. */
export const PipeEnd = { STDIN: 2, STDOUT: 4, STDERR: 8, ENFORCE: 16 } as const;

/** Programs that are joined by pipes. */
export interface Pipeline {
  /** Each program with its arguments. */
  readonly stages: string[][];
  /** `|` or `|&`, after each stage but the last. */
  readonly bars: string[];
  readonly redirections: [operator: string, target: string][];
}

/** A pipeline that may be run. Its programs are real paths, and it redirects only to channels and from text. */
export interface CheckedPipeline extends Pipeline {
  /** The whole environment of the programs. */
  readonly variables: ReadonlyMap<string, string>;
  /** Their working folder, if it is not the process's. */
  readonly folder: string | undefined;
  /** The bits of `PipeEnd`. */
  readonly ends: number;
}

const REDIRECTION = /^(<<|<@|<|2>>|2>@|2>|>>&|>>|>&@|>@|>&|>)(.*)$/s;

/** Tcl's error for a pipeline that is written wrongly. */
export function pipeSyntaxError(message: string): TclError {
  return new TclError(message, { errorCode: ["TCL", "OPERATION", "EXEC", "PIPESYNTAX"] });
}

/** Reads the words of a pipeline. */
export function parsePipeline(words: readonly string[]): Pipeline {
  const pipeline: Pipeline = { stages: [[]], bars: [], redirections: [] };
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    const [, operator, attached] = REDIRECTION.exec(word) ?? [];
    if (operator !== undefined) {
      const target = attached || words[++i];
      if (target === undefined) throw pipeSyntaxError(`can't specify "${word}" as last word in command`);
      pipeline.redirections.push([operator, target]);
    } else if (word === "|" || word === "|&") {
      pipeline.bars.push(word);
      pipeline.stages.push([]);
    } else {
      pipeline.stages.at(-1)!.push(word);
    }
  }
  if (pipeline.stages.some((stage) => stage.length === 0)) throw pipeSyntaxError("illegal use of | or |& in command");
  return pipeline;
}
