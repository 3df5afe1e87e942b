/** The tags of texts and treeviews, and the bindings that they own. */

import { tagsOwner } from "../../command/part_handlers.ts";
import { checkString } from "../../../ffi/internal.ts";
import type { BindCommand } from "../../command/bindings.ts";
import { bind } from "../model/bind.ts";
import type { Behaviour, UserFunction } from "../model/contracts.ts";
import type { Node } from "../model/node.ts";
import { Part, PartType } from "./part.ts";

/** How a kind of widget deals with its tags. */
export interface TagRules {
  /** The scope of their options. */
  readonly id: string;
  /** The subcommand that reads an option. */
  readonly query: string;
  bindCommand(node: Node, name: string): BindCommand;
  /** Deletes a tag in Tk. */
  remove(node: Node, name: string): void;
  /** More methods of a tag. */
  readonly methods?: Behaviour<Part>["methods"];
}

/** The methods `tag`, `tagBind`, `tagConfigure` and `tagDelete` of a widget, and the type of its tags. */
export function tagMethods(rules: TagRules): [Behaviour<Node>["methods"], PartType] {
  function bindTag(tag: Part, sequence: string, handler: UserFunction): Disposable {
    const { node } = tag;
    const place = () => ({
      owner: tagsOwner(node.app!, node.window!),
      command: rules.bindCommand(node, tag.key as string),
    });
    return bind(tag, sequence, handler, place);
  }

  function tagDelete(node: Node, ...names: string[]): void {
    node.whenLive("tagDelete", () => names.forEach((name) => rules.remove(node, name)));
  }

  const type = new PartType(rules.id, rules.query, "tag configure", {
    getters: { name: (tag) => tag.key },
    methods: { bind: bindTag, delete: (tag) => tagDelete(tag.node, tag.key as string), ...rules.methods },
  } as Behaviour<Part>);

  function tag(node: Node, name: string, options?: unknown): Part {
    checkString(name, "use the tag", "its name");
    const part = new Part(type, node, name);
    // Tk makes a tag when its options are listed, but not when one of them is read.
    part.whenLive("tag", () => node.run("tag", "configure", name));
    if (options !== undefined) part.configure(options);
    return part;
  }

  return [{
    tag: (node, name: string, options?: unknown) => tag(node, name, options).face,
    tagConfigure: (node, name: string, options: unknown) => void tag(node, name, options ?? null),
    tagBind: (node, name: string, sequence: string, handler: UserFunction) =>
      bindTag(tag(node, name), sequence, handler),
    tagDelete,
  }, type];
}
