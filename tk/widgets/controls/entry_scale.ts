/** The values of entries, spinboxes and comboboxes, and of scales and progress bars. */

import { describe } from "../../../ffi/internal.ts";
import { checkText, Content, currentBehaviour, type Holder, rawOption } from "../model/current.ts";
import { subcommand } from "../schema/subcommands.ts";
import type { Node } from "../model/node.ts";
import type { Behaviour } from "../model/contracts.ts";

/** Runs work with an option at another value, unless it has that value already. */
export function withOption(node: Node, name: string, value: string, work: () => void): void {
  const old = rawOption(node, name);
  if (old === value) return work();
  node.run("configure", `-${name}`, value);
  try {
    work();
  } finally {
    if (!node.gone) node.run("configure", `-${name}`, old);
  }
}

/** The text of an entry, spinbox or combobox. */
class FieldText extends Content {
  declare protected readonly core: Node;

  protected override check(value: unknown): string {
    return checkText(value);
  }

  protected override fallback(): string | undefined {
    // A classic spinbox starts at its first choice.
    return this.core.schema.id === "spinbox" ? undefined : "";
  }

  protected override readTk(): string {
    return this.core.ask("string", "get");
  }

  /** A classic entry validates what its variable is set to, and turns validation off for good if that fails. */
  #unvalidated(work: () => void): void {
    if (this.core.schema.id.startsWith("ttk.")) work();
    else withOption(this.core, "validate", "none", work);
  }

  #variable(): Holder {
    if (this.holder === undefined) this.#unvalidated(() => this.variable("textvariable"));
    return this.holder!;
  }

  protected override writeTk(text: unknown, isNew: boolean): void {
    const { core } = this;
    const { state, validatecommand } = core.kept ?? {};
    if (isNew && !state && !validatecommand && core.schema.id !== "spinbox") return core.run("insert", 0, text);
    const variable = this.#variable();
    this.#unvalidated(() => variable.set(text));
  }

  protected override watch(listener: () => void): Disposable {
    return this.#variable().watch(listener);
  }
}

/** The number of a scale or progress bar. */
class Amount extends Content {
  declare protected readonly core: Node;

  protected override get takesInput(): boolean {
    return this.core.schema.id !== "ttk.progressbar";
  }

  override isBeingTyped(): boolean {
    return false;
  }

  protected override check(value: unknown): number {
    if (typeof value === "number" && Number.isFinite(value)) return value;
    throw new TypeError(`Cannot set "current": ${describe(value)} is not a finite number`);
  }

  protected override fallback(): number {
    return Number(this.core.kept?.from ?? 0);
  }

  protected override readTk(): number {
    const { core } = this;
    return core.schema.id === "scale" ? core.ask("number", "get") : core.ask("number", "cget", "-value");
  }

  protected override writeTk(given: unknown): void {
    const { core } = this;
    let value = given as number;
    // The themed scale, unlike the classic one, takes from its variable a value that is out of range.
    if (core.schema.id === "ttk.scale") {
      const ends = ["-from", "-to"].map((end) => core.ask("number", "cget", end));
      value = Math.min(Math.max(value, Math.min(...ends)), Math.max(...ends));
    }
    this.variable("variable").set(value);
  }

  protected override watch(listener: () => void): Disposable {
    return this.variable("variable").watch(listener);
  }
}

/** What entries, spinboxes and comboboxes have. */
export function fieldBehaviours(): Behaviour<never>[] {
  const deleteRange = subcommand("delete", { words: ["delete"] });
  /** Tk 8.6 would delete half of an emoji. */
  function deleteOne(node: Node, index: unknown): void {
    const at = node.ask("number", "index", index);
    const isPair = !node.app!.tk9 && node.ask("string", "get").codePointAt(at)! > 0xffff;
    node.run("delete", at, at + (isPair ? 2 : 1));
  }
  const field: Behaviour<Node> = {
    methods: {
      delete(node, first: unknown, end?: unknown) {
        if (end !== undefined) return deleteRange(node, first, end);
        node.whenLive("delete", () => deleteOne(node, first));
        node.valueUnknown = node.app === undefined;
      },
    },
  };
  return [currentBehaviour(FieldText), field];
}

/** What scales and progress bars have. */
export function amountBehaviour(id: string): Behaviour<Node> {
  return {
    ...currentBehaviour(Amount, ["value", "current"]),
    prepare(_, options) {
      // The themed scale would start at 0, even if that is out of its range.
      if (id === "ttk.scale" && options.from !== undefined) options.value = options.from;
    },
  };
}
