/** The core of something inside a widget that has options of its own: an item, a tag, a row, a column, a tab. */

import { ALL_CODECS } from "../resources/codecs.ts";
import type { TclType } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { Core, type Face, type Subject } from "../model/core.ts";
import type { Node } from "../model/node.ts";
import type { Behaviour, Option, Schema } from "../model/contracts.ts";
import { schemaOf } from "../schema/build.ts";

/** How a type of part is reached: the subcommands that read and set its options. */
export class PartType {
  readonly query: string[];
  readonly change: string[];
  readonly #id: string;
  readonly #behaviour: Behaviour<never>;
  #schema: Schema | undefined = undefined;

  constructor(id: string, query: string, change: string, behaviour: Behaviour<never> = {}) {
    [this.query, this.change] = [query, change].map((words) => words.split(" "));
    this.#id = id;
    this.#behaviour = behaviour;
  }

  get schema(): Schema {
    return this.#schema ??= schemaOf(this.#id, [this.#behaviour], ALL_CODECS);
  }

  /** The face of the part that `key` names. See {@linkcode Part.open}. */
  open(node: Node, key: unknown, options?: unknown): Face {
    return new Part(this, node, key).open(options);
  }

  /** One option of the part that `key` names. */
  cget(node: Node, key: unknown, name: string): unknown {
    const part = new Part(this, node, key);
    return part.get(part.option(name));
  }

  /** Sets options of the part that `key` names. */
  configure(node: Node, key: unknown, options: unknown): void {
    new Part(this, node, key).configure(options);
  }
}

/** A part, named by a key. */
export class Part extends Core {
  readonly type: PartType;
  readonly node: Node;
  /** Its name, id or index, or the core of the widget that it holds. */
  key: unknown;

  constructor(type: PartType, node: Node, key: unknown) {
    super(type.schema);
    this.type = type;
    this.node = node;
    this.key = key;
  }

  /** Its face, with `options` set. Throws if the widget is in Tk and has no such part. */
  open(options?: unknown): Face {
    const { noun, options: all } = this.schema;
    if (options !== undefined) this.configure(options);
    else if (this.live(noun) !== undefined) this.query(all.get("text") ?? all.values().next().value!, "string");
    return this.face;
  }

  override live(use: string): Application | undefined {
    return this.node.live(use);
  }

  override word(_user?: Subject): unknown {
    return this.key instanceof Core ? this.key.word(this.node) : this.key;
  }

  override host(): Node {
    return this.node;
  }

  override defer(work: () => void): void {
    this.node.defer(work);
  }

  override query(option: Option, as: TclType): unknown {
    return this.node.app!.interp.invoke(this.node.path, [...this.type.query, this.word(), option.word], as);
  }

  override change(words: unknown[]): void {
    this.node.app!.interp.invoke(this.node.path, [...this.type.change, this.word(), ...words], "none");
  }
}
