/** The shapes on which the object model and the kinds of widget agree. Types only. */

import type { TclType } from "../../../ffi/internal.ts";
import type { Core, Face, Values } from "./core.ts";
import type { Node } from "./node.ts";
import type { Range } from "./ranges.ts";
import type { Following } from "./stores.ts";

/** The body of a method: the object's core, then the caller's arguments. */
export type Method<C> = (core: C, ...args: never[]) => unknown;

/** An option of our own. It works both before and after its object is in Tk. */
export interface Own<C = Core> {
  get(core: C): unknown;
  set(core: C, value: unknown): void;
  /** Takes the place of `set` in a constructor. */
  start?(core: C, value: unknown): void;
  /** Called when it comes to follow a store. Returns what takes the later values, in place of `assign`. */
  follow?(core: C, following: Following, assign: (value: unknown) => void): (value: unknown) => void;
  /** Whether it sets one of Tk's options, and has the last word when both are given together. */
  readonly overrules?: boolean;
}

/** A method's body whose parameters fit `A`. It may declare them wider or narrower, since it checks them itself. */
type BodyFor<C, A extends unknown[]> = { body(core: C, ...args: A): unknown }["body"];

/** The bodies of some methods of the public type `P`. Each must have a name that `P` has, and fitting parameters. */
export type MethodsOf<C, P> = { [K in keyof P]?: P[K] extends (...args: infer A) => unknown ? BodyFor<C, A> : never };

/** What is written by hand for some kinds. */
export interface Behaviour<C = Core> {
  methods?: Record<PropertyKey, Method<C>>;
  /** Properties that cannot be set. */
  getters?: Record<string, (core: C) => unknown>;
  /** Readers for the results of those methods in the generated table that only this kind has. */
  answers?: Record<string, Answer>;
  /** Our own options, in the order in which they must be set. */
  own?: Record<string, Own<C>>;
  /** Called when a constructor has taken its options. */
  started?(core: C): void;
  /** Adds to the options that a widget is about to be created with. */
  prepare?(core: C, options: Values): void;
  /** Called just after a widget is created, before its kept calls. */
  created?(core: C): void;
  /** Called in place of `created` for a widget that something else made. */
  wrapped?(core: C): void;
  /** Called after options that are not `direct` were set. */
  changed?(core: C, values: Values): void;
  /** Changes the layout of a child that a container has placed. */
  relayChild?(core: C, child: Node, changes: Values): void;
  /** Hides a child that a container has placed, or shows it again, as its `hidden` now says. */
  showChild?(core: C, child: Node): void;
  /** Called when a widget has been destroyed. It must not throw. */
  ended?(core: C): void;
}

/** An option of one kind. */
export interface Option {
  readonly name: string;
  readonly word: string;
  readonly codec: Codec;
  readonly mode: "fixed" | "setting" | "readonly" | "minusOne" | undefined;
  readonly own: Own | undefined;
  /** Whether a string or number can go to Tk as it is, and Tk changes nothing if it refuses. */
  readonly direct: boolean;
  /** The numbers that Tk can bear for it, if it takes numbers. */
  readonly range?: Range;
  /** Whether it came with Tk 9. */
  readonly only9?: boolean;
}

/** A kind of widget or part. */
export interface Schema {
  readonly id: string;
  /** What messages call it. */
  readonly noun: string;
  /** The Tk command that creates it, if it is a widget. */
  readonly command: string;
  readonly Face: typeof Face;
  /** Its options by name and alias. */
  readonly options: Map<string, Option>;
  /** Those of its options that are our own. */
  readonly own: Option[];
  readonly behaviours: Behaviour[];
}

/** A type of option. `null` always means "unset", and never reaches `accepts`, `claim` or `encode`. */
export interface Codec {
  /** Whether a value has a JavaScript type that could be right. Tk judges the rest. */
  accepts(value: unknown): boolean;
  /** What `accepts` wants, for the message. */
  readonly needs: string;
  /** Whether a string or number needs no encoding. */
  readonly direct?: boolean;
  /** Makes the widget that a value names a child of the option's widget. */
  claim?(value: unknown, core: Core): void;
  encode?(value: unknown, core: Core): unknown;
  /** The type to ask Tcl for. */
  readonly as: TclType;
  /** The type in which to hold a value that may have to be put back, if not a string. */
  readonly raw?: TclType;
  decode(raw: unknown, core: Core, option: Option): unknown;
  /** What a value that Tk has not seen reads as, or `undefined` if only Tk can tell. By default, itself. */
  recall?(value: unknown): unknown;
}

/** Any function of a user's. */
export type UserFunction = (...args: unknown[]) => unknown;

/** The type to ask Tcl for, and what to make of it. */
export interface Answer {
  readonly as: TclType;
  decode(raw: never, core: Core): unknown;
}

/** The kinds of widget. They are assembled above the model, which asks for one when it meets a window of a script's. */
export interface Catalog {
  /** Whether a name is that of a kind of widget. */
  has(id: string): boolean;
  /** The schema of a kind of widget. */
  schema(id: string): Schema;
}
