/** What widgets and menu entries share: they are made in JavaScript first, and come to exist in Tk later. */

import type { Application } from "../../app/application.ts";
import { checkValues, Core, snapshot, type Values } from "./core.ts";
import type { Current } from "./current.ts";
import { withStores } from "./stores.ts";
import type { Step } from "./transaction.ts";

/** A core that keeps its options and calls until it is in Tk. */
export abstract class Lazy extends Core implements Step {
  /** The application, while it is in Tk. */
  app: Application | undefined = undefined;
  /** Whether it has been destroyed. */
  dead = false;
  /** Its value, if it has one and that has been used. */
  current: Current | undefined = undefined;
  /** Whether a kept call may have changed its value, which then only Tk knows. */
  valueUnknown = false;
  /** The options to create it with, where later ones wait their turn among the calls. */
  #initial: Values | undefined = undefined;
  #queue: (() => void)[] | undefined = undefined;
  #refused = false;

  /** Whether it is destroyed, or on the way. */
  abstract get gone(): boolean;

  override live(use: string): Application | undefined {
    if (this.gone) throw this.ended(use);
    return this.app;
  }

  override get takesStores(): boolean {
    return true;
  }

  override get canFollow(): boolean {
    return !this.gone;
  }

  /** Takes the options of its constructor. Call this within `atomically`. */
  start(options: unknown): void {
    checkValues(options, this.schema.noun);
    withStores(this, options, (plain) => this.#start(plain));
  }

  #start(options: Values): void {
    const values = this.accept(options, true);
    const kept: Values = this.kept = {};
    for (const name in values) if (this.option(name).own === undefined) kept[name] = snapshot(values[name]);
    try {
      for (const { name, own } of this.schema.own) if (name in values) (own!.start ?? own!.set)(this, values[name]);
    } catch (error) {
      // It may have joined a radio group by now.
      this.end();
      throw error;
    }
    for (const behaviour of this.schema.behaviours) behaviour.started?.(this);
  }

  /** Whether any call is kept. */
  get hasQueue(): boolean {
    return this.#queue !== undefined;
  }

  override defer(work: () => void): void {
    this.#initial ??= { ...this.kept };
    (this.#queue ??= []).push(work);
  }

  protected override keep(values: Values): void {
    if (this.#queue === undefined) return void Object.assign(this.kept!, values);
    super.keep(values);
    // After a refusal, this may be the correction of the very option that Tk could not create it with.
    if (this.#refused) { for (const name in values) if (name in this.#initial!) this.#initial![name] = values[name]; }
  }

  /** The options to create it with. */
  protected initial(): Values {
    return this.#initial ?? this.kept!;
  }

  /** Runs the kept calls. One that fails is dropped, so that a second try can succeed. */
  protected replay(): void {
    const queue = this.#queue;
    if (queue === undefined) return;
    for (let at = 0; at < queue.length && !this.dead; at++) {
      try {
        queue[at]();
      } catch (error) {
        queue.splice(at, 1);
        throw error;
      }
    }
  }

  commit(): void {
    this.#initial = this.#queue = undefined;
    this.#refused = this.valueUnknown = false;
  }

  rollback(): void {
    this.#refused = true;
    this.current?.detach();
    this.app = undefined;
  }

  /** Marks its end, and lets go of all that it was given. */
  protected end(): void {
    this.dead = true;
    this.followings?.free();
    this.current?.end();
    this.app =
      this.current =
      this.kept =
      this.#initial =
      this.#queue =
        undefined;
  }
}
