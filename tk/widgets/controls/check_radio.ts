/** The values of checkbuttons and radio groups, as widgets and as menu entries. */

import { describe } from "../../../ffi/internal.ts";
import { Variable } from "../../command/variables.ts";
import { coreIn, type Values } from "../model/core.ts";
import {
  Current,
  currentBehaviour,
  currentOf,
  foreignHolder,
  type Holder,
  rawOption,
  setCurrent,
} from "../model/current.ts";
import { quietly } from "../model/transaction.ts";
import type { Lazy } from "../model/deferred.ts";
import type { Behaviour } from "../model/contracts.ts";

/** Whether a checkbutton is on. */
class Check extends Current {
  #on = false;
  /** What Tcl sees while it is on, if we made it. */
  #onvalue: string | undefined = undefined;

  #variable(): Holder {
    return this.holder ??= foreignHolder(this.core, "variable")!;
  }

  override get isFlag(): boolean {
    return true;
  }

  override same(one: unknown, other: unknown): boolean {
    const [first, second] = [one, other].map((value) => typeof value === "boolean" ? Number(value) : value);
    return first === second;
  }

  override read(): number | undefined {
    const { core } = this;
    if (core.app === undefined) return core.valueUnknown ? undefined : Number(this.#on);
    this.#on = this.#variable().get("string") === rawOption(core, "onvalue");
    return Number(this.#on);
  }

  override write(value: unknown): void {
    const { core } = this;
    if (value !== 0 && value !== 1 && typeof value !== "boolean") {
      throw new TypeError(`Cannot set "current": ${describe(value)} is not 1, 0 or a boolean`);
    }
    const toTk = () => this.#variable().set(rawOption(core, value ? "onvalue" : "offvalue"));
    if (core.app !== undefined) toTk();
    else if (core.hasQueue) core.defer(toTk);
    this.#on = Boolean(value);
    core.valueUnknown = false;
  }

  override prepare(options: Values): void {
    const variable = new Variable(this.core.app!.interp, this.#on ? options.onvalue ?? 1 : options.offvalue ?? 0);
    this.holder = variable;
    this.#onvalue = String(options.onvalue ?? 1);
    options.variable = variable.name;
  }

  /** Keeps it as it was when `onvalue` or `offvalue` has changed, unless it was set at the same time. */
  revalue(wasSet: boolean): void {
    if (this.#onvalue === undefined) return;
    const on = this.#variable().get("string") === this.#onvalue;
    this.#onvalue = rawOption(this.core, "onvalue");
    if (!wasSet) this.write(on);
  }

  protected override watch(listener: () => void): Disposable {
    return this.#variable().watch(listener);
  }
}

/** What a group's variable holds while nothing is chosen. An empty text would draw every button as half chosen. */
const NONE = "none";

/** Radio buttons that share a variable. Each has a number of its own as Tk's value, so that ours can be anything. */
class Group {
  readonly members = new Map<string, Radio>();
  /** A value that was asked for before the member that has it joined. */
  wanted: unknown = undefined;
  #chosen = NONE;
  #variable: Variable | undefined = undefined;
  #users = 0;
  #lastToken = 0;

  get inTk(): boolean {
    return this.#variable !== undefined;
  }

  get chosen(): Radio | undefined {
    return this.members.get(this.#variable?.get("string") ?? this.#chosen);
  }

  join(member: Radio): string {
    const token = String(++this.#lastToken);
    this.members.set(token, member);
    return token;
  }

  /** The members that are not in Tk yet, and have a kept call that may choose them. */
  #undecided(): Radio[] {
    return [...this.members.values()].filter((member) => member.mayBeInvoked);
  }

  choose(token = NONE): void {
    for (const member of this.#undecided()) member.afterKeptCalls(() => this.#set(token));
    this.#set(token);
  }

  #set(token: string): void {
    this.#chosen = token;
    this.#variable?.set(token);
    for (const member of [...this.members.values()]) member.changed();
  }

  /** The variable, for a member that is being created. It is freed when the last of them has let go. */
  acquire(core: Lazy): Holder & { name: string } {
    const variable = this.#variable ??= new Variable(core.app!.interp, this.#chosen);
    this.#users++;
    return {
      name: variable.name,
      get: (type) => variable.get(type),
      set: (value) => variable.set(value),
      watch: (listener) => variable.watch(listener),
      free: () => {
        if (--this.#users > 0) return;
        quietly(() => this.#chosen = variable.get("string"));
        this.#variable = undefined;
        variable.free();
      },
    };
  }
}

/** A member of a radio group. One that a script made has no group: its variable and value are the script's. */
class Radio extends Current {
  master: unknown = null;
  #value: unknown = undefined;
  #group: Group | undefined = undefined;
  #token = "";

  constructor(core: Lazy) {
    super(core);
    if (core.app !== undefined) this.holder = foreignHolder(core, "variable");
    else this.#token = (this.#group = new Group()).join(this);
  }

  /** Its value: the one that it was given, or its text. */
  get value(): unknown {
    const { core } = this;
    if (this.#group === undefined) return rawOption(core, "value");
    const label = core.schema.options.has("text") ? "text" : "label";
    return this.#value ?? (core.app !== undefined && !core.gone ? rawOption(core, label) : core.kept?.[label] ?? "");
  }

  set value(value: unknown) {
    if (this.#group === undefined) this.core.change(["-value", value]);
    this.#value = value;
    this.claimWanted();
    for (const member of this.#group?.members.values() ?? []) member.changed();
  }

  join(master: unknown): void {
    const other = coreIn(master) as Lazy | undefined;
    other?.live("master");
    const group = other?.schema.id.endsWith("radiobutton") ? currentOf(other, Radio).#group : undefined;
    if (group === undefined) {
      throw new TypeError(`Cannot set "master": ${describe(master)} is not a radiobutton that this package made`);
    }
    this.master = master;
    this.#token = (this.#group = group).join(this);
  }

  get mayBeInvoked(): boolean {
    return this.core.app === undefined && this.core.valueUnknown;
  }

  afterKeptCalls(work: () => void): void {
    this.core.defer(work);
  }

  /** Becomes the chosen one if its value was asked for earlier. */
  claimWanted(): void {
    const group = this.#group;
    if (group?.wanted !== undefined && group.wanted === this.value) this.select();
  }

  select(): void {
    const group = this.#group;
    if (group === undefined) return setCurrent(this, this.value);
    group.wanted = undefined;
    group.choose(this.#token);
  }

  get selected(): boolean {
    return this.#group ? this.#group.chosen === this : this.read() === this.value;
  }

  deselect(): void {
    if (this.selected) setCurrent(this, null);
  }

  override read(): unknown {
    if (this.#group === undefined) return this.holder?.get("string") || null;
    if (this.mayBeInvoked) return undefined;
    // Buttons can share a store in place of a master. Its value may then belong to a button of another group.
    return this.#group.chosen?.value ?? (this.isFollowing ? this.#group.wanted : undefined) ?? null;
  }

  override write(value: unknown, mayWait = this.isFollowing || !this.#group?.inTk): void {
    const group = this.#group;
    if (group === undefined) return this.holder!.set(value);
    const member = value === null ? undefined : group.members.values().find((member) => member.value === value);
    if (member !== undefined) return member.select();
    if (value !== null && !mayWait) {
      const values = [...group.members.values()].map((member) => describe(member.value)).join(", ");
      throw new RangeError(`Cannot choose ${describe(value)}: the values of the radio group are ${values}`);
    }
    group.wanted = value ?? undefined;
    group.choose();
  }

  override prepare(options: Values): void {
    const holder = this.#group!.acquire(this.core);
    this.holder = holder;
    options.variable = holder.name;
    options.value = this.#token;
  }

  override end(): void {
    super.end();
    this.#group?.members.delete(this.#token);
  }
}

/** Does something to the value of a button that must not be destroyed. */
function acting<T extends Current>(Type: new (core: never) => T, use: string, act: (current: T) => void) {
  return (core: Lazy) => {
    core.live(use);
    act(currentOf(core, Type));
  };
}

/** What checkbuttons have. */
export function checkBehaviour(id: string): Behaviour<Lazy> {
  const behaviour = currentBehaviour(Check);
  const classic = {
    select: acting(Check, "select", (check) => setCurrent(check, 1)),
    deselect: acting(Check, "deselect", (check) => setCurrent(check, 0)),
    toggle(core: Lazy): void {
      core.live("toggle");
      const check = currentOf(core, Check);
      const flip = () => setCurrent(check, check.read() !== 1);
      if (check.read() === undefined) core.defer(flip);
      else flip();
    },
  };
  return {
    ...behaviour,
    methods: { ...behaviour.methods, ...id === "checkbutton" && classic },
    started: (core) => void currentOf(core, Check),
    changed(core, values) {
      if ("onvalue" in values || "offvalue" in values) currentOf(core, Check).revalue("current" in values);
    },
  };
}

/** What radiobuttons have. */
export function radioBehaviour(id: string): Behaviour<Lazy> {
  const { own, methods } = currentBehaviour(Radio);
  const radio = (core: Lazy) => currentOf(core, Radio);
  const classic = {
    select: acting(Radio, "select", (radio) => radio.select()),
    deselect: acting(Radio, "deselect", (radio) => radio.deselect()),
  };
  return {
    own: {
      master: { get: (core) => radio(core).master, set: (core, master) => master === null || radio(core).join(master) },
      value: { get: (core) => radio(core).value, set: (core, value) => radio(core).value = value },
      current: { ...own!.current, start: (core, value) => radio(core).write(value, true) },
    },
    methods: { ...methods, ...id === "radiobutton" && classic },
    started: (core) => radio(core).claimWanted(),
  };
}

/** Chooses a radio button or entry, without calling its `command`. */
export function selectRadio(core: Lazy, chosen: boolean): void {
  const radio = currentOf(core, Radio);
  if (chosen) radio.select();
  else radio.deselect();
}

/** Calls `listener` whenever a radio button or entry becomes the chosen one of its group. */
export function whenSelected(core: Lazy, listener: () => void): void {
  const radio = currentOf(core, Radio);
  radio.listen(() => radio.selected && listener());
}
