/** What images and named fonts share: they exist at once, and belong to the application until they are disposed of. */

import { type Application, runningApplication } from "../../app/application.ts";
import type { Owned } from "../../command/owner.ts";
import { Core } from "../model/core.ts";
import { quietly } from "../model/transaction.ts";
import type { Behaviour, Schema } from "../model/contracts.ts";

/** An image or a named font. `family` is the Tk command that deals with it. */
export abstract class Resource extends Core implements Owned {
  readonly family: "image" | "font";
  readonly name: string;
  #app: Application | undefined;

  constructor(schema: Schema, family: "image" | "font", app: Application, name: string) {
    super(schema);
    this.family = family;
    this.name = name;
    this.#app = app;
    app.root.set(`${family} ${name}`, this);
  }

  override live(use: string): Application {
    if (this.#app !== undefined) return this.#app;
    throw this.ended(use, `the ${this.schema.noun} has been disposed of, or its application has ended`);
  }

  override word(): string {
    this.live("name");
    return this.name;
  }

  /** Frees it in Tk, if that has not happened. */
  dispose(): void {
    const app = this.#app;
    if (app === undefined) return;
    app.root.set(`${this.family} ${this.name}`, undefined);
    // A script may have deleted it.
    quietly(() => app.run(`::${this.family}`, "delete", this.name));
  }

  free(): void {
    this.#app = undefined;
  }
}

/** The image or font that has an object already. */
export function resourceNamed(family: "image" | "font", name: string): Resource | undefined {
  return runningApplication()?.root.get(`${family} ${name}`) as Resource | undefined;
}

/** What every image and font has. */
export const resourceBehaviour: Behaviour<Resource> = {
  getters: { name: (resource) => resource.word() },
  methods: {
    delete: (resource) => resource.dispose(),
    [Symbol.dispose]: (resource: Resource) => resource.dispose(),
    [Symbol.for("Deno.customInspect")]: (resource: Resource) => `[${resource.schema.id} ${resource.name}]`,
  },
};
