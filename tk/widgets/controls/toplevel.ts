/** The main window and toplevels: showing, waiting, grabs, protocols and the options that are `wm` settings. */

import type { Toplevel } from "../types/widgets.gen.ts";
import { checkFunction, checkOptions, checkString, isThenable } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { withScript } from "../../command/callbacks.ts";
import { identify } from "../../desktop/identity.ts";
import { parseCombination } from "../../desktop/key_combination.ts";
import { modalsOf } from "../../desktop/modal.ts";
import { centerWindow } from "../../desktop/placing.ts";
import { addShortcut } from "../../desktop/shortcuts.ts";
import { STRINGS, type Values } from "../model/core.ts";
import { functionIn, UserHandler } from "../schema/handler_codecs.ts";
import type { Behaviour, MethodsOf, Own, UserFunction } from "../model/contracts.ts";
import { pushOptions, toWord } from "../schema/subcommands.ts";
import type { Node } from "../model/node.ts";
import { finishShowing } from "../../platform/adapt.ts";

function show(node: Node): unknown {
  const app = node.need("show");
  // The layout comes first, so that the window opens at its size. Then sizes can be read, and a grab can be set.
  app.run("::update", "idletasks");
  if (!node.gone) identify(app, node.path);
  if (!node.gone) app.run("::wm", "deiconify", node.path);
  if (!node.gone) finishShowing(app);
  return node.face;
}

/** A user who presses the close button again, while the program asks whether to save, must not be asked twice. */
function oneAtATime(handler: () => unknown): () => unknown {
  let pending = false;
  return () => {
    if (pending) return;
    pending = true;
    let result: unknown;
    try {
      return result = handler();
    } finally {
      const done = () => void (pending = false);
      if (isThenable(result)) result.then(done, done);
      else done();
    }
  };
}

function protocol(node: Node, name?: string, handler?: UserFunction | null): unknown {
  const app = node.need("protocol");
  if (name === undefined) return app.ask(STRINGS, "::wm", "protocol", node.path);
  checkString(name, "handle the protocol", "its name");
  if (handler === undefined) return functionIn(app.ask("string", "::wm", "protocol", node.path, name));
  const install = (script: string) => app.run("::wm", "protocol", node.path, name, script);
  const key = `protocol ${name}`;
  if (handler === null) {
    install("");
    return node.window!.set(key, undefined);
  }
  checkFunction(handler, `handle ${name}`);
  const call = () => handler.call(node.face);
  withScript(
    node.window!,
    key,
    new UserHandler(handler, name === "WM_DELETE_WINDOW" ? oneAtATime(call) : call),
    install,
  );
}

const TEXT_ATTRIBUTES = /^(type|transparentcolor|titlepath|appearance|class|stylemask|tabbingid|tabbingmode)$/;

function attributes(node: Node, changes?: object): Values | undefined {
  const app = node.need("attributes");
  if (changes !== undefined) return void app.run("::wm", "attributes", node.path, ...pushOptions([], changes, node));
  const all: Values = {};
  for (const [option, text] of app.ask({ dict: "string" }, "::wm", "attributes", node.path)) {
    const name = option.slice(1);
    all[name] = name === "alpha" ? Number(text) : TEXT_ATTRIBUTES.test(name) ? text : text === "1";
  }
  return all;
}

function grab(node: Node, options: { global?: boolean } = {}): void {
  checkOptions(options, ["global"], "grab");
  modalsOf(node.need("grab")).add(node.path, Boolean(options.global));
}

function center(node: Node): unknown {
  const app = node.need("center");
  const { path } = node;
  const parent = app.ask("string", "::wm", "transient", path) || (modalsOf(app).innermost(path) ?? ".");
  centerWindow(app, path, path === "." ? undefined : parent);
  return node.face;
}

function shortcut(node: Node, keys: string, handler: UserFunction): Disposable {
  const combination = parseCombination(keys, "add the shortcut");
  checkFunction(handler, `add the shortcut "${keys}"`);
  const app = node.need("shortcut");
  const owner = node.window!.child();
  addShortcut(app, owner, "shortcut", {
    combination,
    appliesIn: (window) => window === node.path,
    run: () => handler.call(node.face),
  });
  return { [Symbol.dispose]: owner.free.bind(owner) };
}

/** An option that is one `wm` subcommand. */
function setting(name: string, words: (value: unknown) => unknown[] = (value) => [value]): Own<Node> {
  const wm = (app: Application, node: Node, args: unknown[]) => app.run("::wm", name, node.path, ...args);
  return {
    get: (node) => (node.face as unknown as Record<string, () => unknown>)[name](),
    set: (node, value) => node.whenLive(name, (app) => wm(app, node, toWord(words(value), node) as unknown[])),
  };
}

/** What windows have. */
export function windowBehaviour(): Behaviour<Node> {
  const pair = (value: unknown): unknown[] => Array.isArray(value) ? value : [value, value];
  return {
    own: {
      title: setting("title"),
      geometry: setting("geometry"),
      minsize: setting("minsize", pair),
      resizable: setting("resizable", pair),
      transient: setting("transient"),
    },
    methods: {
      show,
      deiconify: (node) => void show(node),
      // A window may well be closed before the program comes round to waiting for it.
      tkwait: (node) => node.dead ? Promise.resolve() : node.window!.ended(),
      grab,
      grabRelease: (node) => node.whenLive("grabRelease", (app) => modalsOf(app).remove(node.path)),
      grabStatus: (node) => node.need("grabStatus").ask("string", "::grab", "status", node.path),
      center,
      shortcut,
      protocol,
      attributes,
      iconphoto(node, photos: unknown, options: { default?: boolean } = {}) {
        checkOptions(options, ["default"], "set the icon");
        const names = toWord([photos].flat(), node) as string[];
        node.need("iconphoto").run("::wm", "iconphoto", node.path, ...options.default ? ["-default"] : [], ...names);
      },
    } satisfies MethodsOf<Node, Toplevel>,
    created({ app, path }) {
      app!.run("::wm", "withdraw", path);
      // Tk's own choice would be the last part of the path.
      app!.run("::wm", "title", path, app!.ask("string", "::wm", "title", "."));
    },
  };
}
