/** What a text has beyond its plain subcommands: its value, searching, tags, embedded images and windows, and peers. */

import type { Text } from "../types/widgets.gen.ts";
import { checkOptions, checkString } from "../../../ffi/internal.ts";
import { groups } from "../schema/result_codecs.ts";
import { coreIn, type Face, snapshot, STRINGS, type Values } from "../model/core.ts";
import { checkText, Content, currentBehaviour } from "../model/current.ts";
import { watchCommands } from "../../command/command_watch.ts";
import { withOption } from "./entry_scale.ts";
import { atomically } from "../model/transaction.ts";
import { Node } from "../model/node.ts";
import { Part, PartType } from "../parts/part.ts";
import type { Behaviour, MethodsOf } from "../model/contracts.ts";
import { tagMethods } from "../parts/tags.ts";
import type { SearchOptions } from "../types/settings.ts";
import { nodeAt } from "../model/lookup.ts";

/** The whole text, without the newline that Tk keeps after it. */
class WholeText extends Content {
  declare protected readonly core: Node;

  protected override check(value: unknown): string {
    return checkText(value);
  }

  protected override fallback(): string | undefined {
    return this.core.peerOf === undefined ? "" : undefined;
  }

  protected override readTk(): string {
    return this.core.ask("string", "get", "1.0", "end - 1 chars");
  }

  protected override writeTk(text: unknown, isNew: boolean): void {
    const { core } = this;
    withOption(core, "state", "normal", () => core.run("replace", "1.0", "end - 1 chars", text));
    if (!isNew) return;
    // What a text starts with is no change to undo or to save.
    core.run("edit", "reset");
    core.run("edit", "modified", false);
    core.run("mark", "set", "insert", "1.0");
  }

  /** Told of each edit, through whichever peer it is made. */
  onEdit: (() => void) | undefined = undefined;

  protected override watch(listener: () => void): Disposable {
    this.onEdit = listener;
    withPeers(this.core).forEach(watchEdits);
    return { [Symbol.dispose]: () => this.onEdit = undefined };
  }
}

/** A text, and those that share its content. */
function withPeers(node: Node): Node[] {
  return [node, ...node.ask(STRINGS, "peer", "names").map((path) => nodeAt(node.catalog, node.app!, path))];
}

/** A text has no variable, and its `<<Modified>>` event belongs to the program. Undo runs these subcommands too. */
function watchEdits(node: Node): void {
  watchCommands(node.app!, node.window!, "edits", "leave", "^(ins|del|r)", () => {
    for (const { current } of withPeers(node)) (current as WholeText | undefined)?.onEdit?.();
  });
}

/** Tk 8.6 counts an emoji twice here, but once in `"1.0 + 1 chars"`. Tk 9 counts it once in both, and so do we. */
function count(node: Node, from: string, to: string, unit = "chars"): number {
  const counted = node.ask("number", "count", `-${unit}`, from, to);
  if (node.app!.tk9 || !/chars|indices/.test(unit)) return counted;
  const range = counted < 0 ? [to, from] : [from, to];
  const text = node.ask("string", "get", ...unit.startsWith("display") ? ["-displaychars"] : [], "--", ...range);
  return counted - Math.sign(counted) * (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
}

const SWITCHES = ["backwards", "regexp", "nocase", "nolinestop", "elide"] as const;

/**
 * Tk gives the matches' lengths in a variable, which here is a local one. They count as columns do, which on Tk 8.6 is
 * not how `+ N indices` counts, so each end is found by walking the lines.
 */
const SEARCH = `{text switches pattern range} {
  set lengths {}
  set starts [$text search {*}$switches -count lengths -- $pattern {*}$range]
  lmap start $starts length $lengths {
    lassign [split $start .] line column
    incr column $length
    while {$column > [set last [lindex [split [$text index $line.end] .] 1]]} {
      incr column [expr {-$last - 1}]
      incr line
    }
    list $start $line.$column
  }
}`;

function search(node: Node, all: boolean, pattern: string, from = "1.0", options: SearchOptions = {}): string[][] {
  checkString(pattern, "search", "the pattern");
  checkOptions(options, [...SWITCHES, "to"], "search");
  const switches = [...SWITCHES.filter((name) => options[name]), ...all ? ["all"] : []].map((name) => `-${name}`);
  const range = options.to === undefined ? [from] : [from, options.to];
  return node.need("search").ask({ list: STRINGS }, "::apply", SEARCH, node.path, switches, pattern, range);
}

/** A widget's place in a text. It is found by that widget, so it follows when the widget is replaced. */
class WindowPlace extends Part {
  override apply(values: Values): void {
    if (!("window" in values)) return super.apply(values);
    let { key } = this;
    this.key = this.node.ask("string", "index", this.word());
    try {
      super.apply(values);
      key = coreIn(values.window) ?? this.key;
    } finally {
      this.key = key;
    }
  }
}

/** Embeds an image or a window. Its name or its widget then serves as its index, wherever it moves. */
function embed(part: Part, index: string, options: unknown): Face {
  const { node, type } = part;
  const what = type.change[0];
  atomically(() => {
    const values = snapshot(part.accept(options, true));
    if (!values[what]) throw new TypeError(`Cannot embed the ${what}: the option "${what}" is needed`);
    part.kept = { ...values };
    node.whenLive(`${what}Create`, () => {
      const words = Object.entries(part.encodeAll(values)).flatMap(([name, word]) => [`-${name}`, word]);
      const name = node.ask("string", what, "create", index, ...words);
      part.key = what === "image" ? name : coreIn(values.window);
    });
  });
  return part.face;
}

function peerCreate(node: Node, options: unknown = {}): Face {
  node.live("peerCreate");
  const peer = new Node(node.catalog, node.schema.id);
  peer.peerOf = node;
  atomically(() => peer.start(options));
  return peer.face;
}

/** What a text has. */
export function textBehaviours(): Behaviour<never>[] {
  const image = new PartType("text.image", "image cget", "image configure");
  const window = new PartType("text.window", "window cget", "window configure");
  const onTag = (action: string) => (tag: Part, ...range: string[]) => {
    const ends = range[0] === undefined ? ["1.0", "end"] : range.filter((end) => end !== undefined);
    tag.whenLive(action, () => tag.node.run("tag", action, tag.key, ...ends));
  };
  const [tags, tag] = tagMethods({
    id: "text.tag",
    query: "tag cget",
    bindCommand: (node, name) => [node.path, "tag", "bind", name],
    remove: (node, name) => node.run("tag", "delete", name),
    methods: {
      add: onTag("add"),
      remove: onTag("remove"),
      ranges: (tag) => groups(tag.node.ask(STRINGS, "tag", "ranges", tag.key), 2),
    },
  });
  const placeAt = (node: Node, index: unknown): Part => new WindowPlace(window, node, coreIn(index) ?? index);
  const text: Behaviour<Node> = {
    methods: {
      ...tags,
      tagCget: (node, name: string, option: string) => tag.cget(node, name, option),
      count,
      get(node, from: string, to?: string, options: { displaychars?: boolean } = {}) {
        checkOptions(options, ["displaychars"], "get the text");
        const range = to === undefined ? [from] : [from, to];
        return node.ask("string", "get", ...options.displaychars ? ["-displaychars"] : [], "--", ...range);
      },
      dump: (node, ...range: string[]) =>
        groups(node.ask(STRINGS, "dump", ...range.filter((end) => end !== undefined)), 3)
          .map(([type, value, index]) => ({ type, value, index })),
      search: (node, ...args: [string]) => search(node, false, ...args)[0]?.[0] ?? null,
      searchRange: (node, ...args: [string]) => search(node, false, ...args)[0] ?? null,
      searchAll: (node, ...args: [string]) => search(node, true, ...args),
      image: (node, index: string) => image.open(node, index),
      imageCget: (node, index: string, name: string) => image.cget(node, index, name),
      imageConfigure: (node, index: string, options: unknown) => image.configure(node, index, options),
      imageCreate: (node, index: string, options: unknown) => embed(new Part(image, node, undefined), index, options),
      window: (node, index: unknown) => placeAt(node, index).open(),
      windowCget: (node, index: unknown, name: string) => window.cget(node, coreIn(index) ?? index, name),
      windowConfigure: (node, index: unknown, options: unknown) => placeAt(node, index).configure(options),
      windowCreate: (node, index: string, options: unknown) => embed(placeAt(node, undefined), index, options),
      peerCreate,
    } satisfies MethodsOf<Node, Text>,
    created(node) {
      if (node.peerOf?.window?.get("edits") !== undefined) watchEdits(node);
    },
  };
  return [currentBehaviour(WholeText), text];
}
