/**
 * The two sides of every object with options. Its face is what users hold: accessors and methods on a prototype, and
 * room for their own fields. Its core does the work, out of their reach.
 */

import { ClosedError, describe, isPlainObject, TclError, type TclType } from "../../../ffi/internal.ts";
import { type Application, application } from "../../app/application.ts";
import { ENDED, mainWindowHasGone } from "../../app/quiet_end.ts";
import { withOptions } from "../../command/options.ts";
import { Owner } from "../../command/owner.ts";
import { outOfRange, outside } from "./ranges.ts";
import { followingKey, isStore, withStores } from "./stores.ts";
import { explained } from "./versions.ts";
import { atomically, quietly } from "./transaction.ts";
import type { Node } from "./node.ts";
import type { Option, Schema } from "./contracts.ts";

/** Options by name. */
export type Values = Record<string, unknown>;

/** A list of strings, as a type to ask Tcl for. */
export const STRINGS = { list: "string" } as const;

/** The base of the class that each kind gets. */
export class Face {
  readonly #core: Core;

  constructor(core: Subject) {
    this.#core = core as Core;
  }

  /** The core of a face. */
  static coreOf(face: Face): Core {
    return face.#core;
  }

  /** The core of a value, if it is a face. */
  static coreIn(value: unknown): Core | undefined {
    return typeof value === "object" && value !== null && #core in value ? value.#core : undefined;
  }
}

export const { coreOf, coreIn } = Face;

/** A copy of arguments to use later, so that the caller is free to change its arrays and objects meanwhile. */
export function snapshot<T>(value: T): T {
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(snapshot) as T;
  if (!isPlainObject(value) || isStore(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, snapshot(inner)])) as T;
}

/** The error that Tk gives for an option that it does not have. */
export function unknownOption(name: string, hint = ""): TclError {
  return new TclError(`Cannot use the option: unknown option "-${name}"${hint}`, {
    errorCode: ["TK", "LOOKUP", "OPTION", `-${name}`],
  });
}

/** Throws unless options were given as an object. */
export function checkValues(options: unknown, what: string): asserts options is Values {
  if (typeof options !== "object" || options === null || Array.isArray(options) || options instanceof Face) {
    throw new TypeError(`Cannot set the options of the ${what}: they must be an object, not ${describe(options)}`);
  }
}

const HINTS: Record<string, string> = {
  variable: ": use current and onChange, and master for a radio group",
  textvariable: ": use text, or current and onChange",
  listvariable: ": use items",
};

/** The working side of anything that has methods. */
export abstract class Subject {
  readonly schema: Schema;
  readonly face: Face;

  constructor(schema: Schema) {
    this.schema = schema;
    this.face = new schema.Face(this);
  }

  /** The application if it is in Tk, or `undefined` if it is not yet. Throws if it is gone; `use` is for the message. */
  abstract live(use: string): Application | undefined;
  /** What stands for it as an argument of a command of `user`. */
  abstract word(user: Subject): unknown;

  /** The widget that it is, or is part of. */
  host(): Node | undefined {
    return undefined;
  }

  /** Keeps work until it is in Tk. Only what can be outside Tk has to do so. */
  defer(work: () => void): void {
    work();
  }

  /** The error for use after its end. */
  ended(use: string, what = `the ${this.schema.noun} has been destroyed`): Error {
    return new ClosedError(`Cannot use "${use}": ${what}${mainWindowHasGone() ? `, and the ${ENDED}` : ""}`);
  }

  /** The error for a question that only Tk can answer, before it is in Tk. */
  notYet(use: string): Error {
    return new Error(
      `Cannot use "${use}" of the ${this.schema.noun} yet: only Tk can answer, and a widget exists in Tk only once ` +
        "it is inside a window",
    );
  }

  /** The application. Throws unless it is in Tk. */
  need(use: string): Application {
    const app = this.live(use);
    if (app === undefined) throw this.notYet(use);
    return app;
  }

  /** Does work now if it is in Tk, or else once it is. */
  whenLive(use: string, work: (app: Application) => void): void {
    const app = this.live(use);
    if (app !== undefined) work(app);
    else this.defer(() => work(this.need(use)));
  }
}

/** Most things take no function, so they need no owner of their own. */
const NOBODY = new Owner();

/** The working side of anything that has options: a widget, a part of one, an image or a font. */
export abstract class Core extends Subject {
  /** Tk's options as they were given, while it is not in Tk yet. */
  kept: Values | undefined = undefined;
  /** Holds its subscriptions to stores, once it has any. */
  followings: Owner | undefined = undefined;

  /** Whether its options can follow stores. */
  get takesStores(): boolean {
    return false;
  }

  /** Whether a store's value can still be given to it. */
  get canFollow(): boolean {
    return false;
  }

  /** Who holds its subscriptions, and ends them when it goes. */
  storeOwner(): Owner {
    this.followings ??= new Owner();
    if (!this.canFollow) this.followings.free();
    return this.followings;
  }

  /** Asks Tk for an option. */
  abstract query(option: Option, as: TclType): unknown;
  /** Gives Tk options and their values. */
  abstract change(words: unknown[]): void;

  /** Who holds the callbacks of its options. */
  owner(): Owner {
    return NOBODY;
  }

  /** The option of exactly this name, or the one that it is an alias of. */
  option(name: string): Option {
    const option = this.schema.options.get(name);
    if (option !== undefined) return option;
    throw unknownOption(String(name), Object.hasOwn(HINTS, name) ? HINTS[name] : "");
  }

  /** Reads an option. */
  get(option: Option): unknown {
    const { name, codec, own } = option;
    const app = this.live(name);
    if (own !== undefined) return own.get(this);
    try {
      if (app !== undefined) return codec.decode(this.query(option, codec.as), this, option);
    } catch (error) {
      throw explained(error, this.schema);
    }
    const given = this.kept?.[name];
    const value = given === undefined || codec.recall === undefined ? given : codec.recall(given);
    if (value === undefined) throw this.notYet(name);
    return value;
  }

  /** Sets an option, as a program's assignment does. */
  set(option: Option, value: unknown): void {
    const involvesStore = this.followings?.get(followingKey(option)) !== undefined || isStore(value);
    if (involvesStore) this.configure({ [option.name]: value ?? null });
    else this.assignOne(option, value);
  }

  /** Sets an option to a plain value. It goes on following its store, if it has one. */
  assignOne(option: Option, value: unknown): void {
    const simple = option.direct && (typeof value === "string" || typeof value === "number");
    if (!simple || this.live(option.name) === undefined) return this.assign({ [option.name]: value ?? null });
    if (option.range !== undefined) this.checkValue(option, value);
    this.#send([option.word, value]);
  }

  /** Tk looks all images up again at each change, and refuses it if one has been deleted. Such an option is unset. */
  #send(words: unknown[]): void {
    try {
      this.change(words);
    } catch (error) {
      if (!(error instanceof TclError) || error.errorCode[2] !== "IMAGE") throw error;
      const images = [...this.schema.options.values()].filter(({ name }) => name.endsWith("image"));
      const unset: unknown[] = [];
      for (const option of images) quietly(() => this.get(option) ?? unset.push(option.word, ""));
      this.change([...unset, ...words]);
    }
  }

  /** Sets several options, or none. Each may be a store. */
  configure(options: unknown): void {
    this.live("configure");
    checkValues(options, this.schema.noun);
    atomically(() => withStores(this, options, (plain) => this.assign(plain)));
  }

  /** Sets several options to plain values, or none. They go on following their stores. */
  assign(options: Values): void {
    const isLive = this.live("configure") !== undefined;
    atomically(() => {
      const values = this.accept(options, false);
      if (isLive) return this.apply(values);
      const tk = this.#setOwn(values);
      this.keep(snapshot(tk));
      for (const { name, own } of this.schema.own) if (own!.overrules && name in values) own!.set(this, values[name]);
    });
  }

  /** Checks options as far as that is possible without Tk, and gives them under their full names. */
  accept(options: unknown, creating: boolean): Values {
    checkValues(options, this.schema.noun);
    const values: Values = {};
    for (const key of Object.keys(options)) {
      const option = this.option(key);
      const value = options[key];
      if (value === undefined) continue;
      const { name, codec, mode } = option;
      if (mode === "readonly" || (mode === "fixed" && !creating)) {
        throw new TclError(`Cannot set "${name}" of the ${this.schema.noun}: it can only be given at creation`);
      }
      this.checkValue(option, value);
      if (codec.claim !== undefined && value !== null) codec.claim(value, this);
      values[name] = value;
    }
    return values;
  }

  /** Throws if a value's JavaScript type cannot be right for an option, or it is a number that Tk cannot bear. */
  checkValue({ name, codec, range }: Option, value: unknown): void {
    const number = range && outside(range, value);
    if (number !== undefined) throw outOfRange(`set "${name}" of the ${this.schema.noun}`, number, range!);
    if (value === null || codec.accepts(value)) return;
    throw new TypeError(`Cannot set "${name}" of the ${this.schema.noun}: ${describe(value)} is not ${codec.needs}`);
  }

  /** Keeps accepted options until it is in Tk. */
  protected keep(values: Values): void {
    this.defer(() => this.apply(values));
    this.kept = { ...this.kept, ...values };
  }

  /** The word for an option's value. */
  encode(option: Option, value: unknown): unknown {
    if (value === null) return option.mode === "minusOne" && !application().tk9 ? -1 : "";
    return option.codec.encode === undefined ? value : option.codec.encode(value, this);
  }

  /** Checks options that hold no function, and appends their words. */
  pushWords(words: unknown[], options: Values): unknown[] {
    for (const name of Object.keys(options)) {
      const option = this.option(name);
      const value = options[name];
      if (value === undefined) continue;
      this.checkValue(option, value);
      words.push(option.word, this.encode(option, value));
    }
    return words;
  }

  /** The words that would put some of Tk's options back as they are now. */
  saved(names: string[]): unknown[] {
    const options = names.map((name) => this.option(name));
    try {
      return options.flatMap((option) => [option.word, this.query(option, option.codec.raw ?? "string")]);
    } catch (error) {
      throw explained(error, this.schema);
    }
  }

  /** The words for the values of those accepted options that are Tk's. */
  encodeAll(values: Values): Values {
    const encoded: Values = {};
    for (const name in values) {
      const option = this.option(name);
      if (option.own === undefined) encoded[name] = this.encode(option, values[name]);
    }
    return encoded;
  }

  /** Sets those accepted options that are our own, all or none, and returns the others. */
  #setOwn(values: Values): Values {
    if (!this.schema.own.some(({ name }) => name in values)) return values;
    const rest = { ...values };
    const own = this.schema.own.filter(({ name }) => name in values && delete rest[name]);
    const undo: (() => void)[] = [];
    try {
      for (const option of own) {
        if (option !== own.at(-1)) {
          quietly(() => {
            const old = option.own!.get(this);
            undo.push(() => option.own!.set(this, old));
          });
        }
        option.own!.set(this, values[option.name]);
      }
    } catch (error) {
      undo.forEach(quietly);
      throw error;
    }
    return rest;
  }

  /** Gives accepted options to Tk. Much of Tk keeps the options before a refused one, so those are put back. */
  apply(values: Values): void {
    const encoded = this.encodeAll(values);
    const names = Object.keys(encoded);
    if (names.length === 0) return void this.#setOwn(values);
    const before = this.saved(names);
    withOptions(this.owner(), [], encoded, (words) => {
      try {
        this.#send(words);
        this.#setOwn(values);
      } catch (error) {
        quietly(() => this.change(before));
        throw error;
      }
    });
    for (const behaviour of this.schema.behaviours) behaviour.changed?.(this, values);
  }
}

/** Sorts out `(main?, options?)` and `(options)`. */
export function mainAndOptions(noun: string, first: unknown, second: unknown): [main: unknown, options: Values] {
  if (second === undefined && isPlainObject(first) && !isStore(first)) return [undefined, first];
  if (second !== undefined) checkValues(second, noun);
  return [first, second ?? {}];
}
