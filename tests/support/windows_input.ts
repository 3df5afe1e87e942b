// Real input on Windows, through the system's own queue. It takes the commands of xdotool that the tests use.

import { reentrant, seldom } from "../../ffi/sys/symbols.ts";
import { systemLibrary, wide, writtenText } from "../../ffi/sys/win32.ts";
import { WINDOWS } from "./platform.ts";
import { delay } from "./wait.ts";

const user32 = systemLibrary("user32.dll", {
  SendInput: seldom("u32", "u32", "buffer", "i32"),
  SetCursorPos: seldom("i32", "i32", "i32"),
  GetCursorPos: seldom("i32", "buffer"),
  VkKeyScanW: seldom("i16", "u16"),
  MapVirtualKeyW: seldom("u32", "u32", "u32"),
  EnumWindows: reentrant("i32", "function", "isize"),
  InternalGetWindowText: seldom("i32", "usize", "buffer", "i32"),
  IsWindowVisible: seldom("i32", "usize"),
  SetForegroundWindow: seldom("i32", "usize"),
  EndMenu: seldom("i32"),
  PostMessageW: seldom("i32", "usize", "u32", "usize", "isize"),
});

const MODIFIERS = { shift: 0x10, ctrl: 0x11, alt: 0x12 };
const KEYS = { ...MODIFIERS, BackSpace: 8, Tab: 9, Return: 13, Caps_Lock: 0x14, Escape: 0x1b };
/** The keys between the letters and the number pad, in the order of their codes from 0x21. */
const EXTENDED = "Prior Next End Home Left Up Right Down - - - - Insert Delete".split(" ");
const SIGNS = { space: " ", bracketleft: "[", bracketright: "]", dollar: "$", backslash: "\\", quotedbl: '"' };
Object.assign(SIGNS, { braceleft: "{", braceright: "}", percent: "%", semicolon: ";", plus: "+", minus: "-" });
const [KEY_EXTENDED, KEY_UP, KEY_UNICODE] = [1, 2, 4];
/** The flag that presses each button. Twice that lets it go. */
const BUTTONS = { 1: 0x2, 2: 0x20, 3: 0x8 };
/** X11's buttons for the wheel, as a flag and a distance. */
const WHEEL = { 4: [0x800, 120], 5: [0x800, -120], 6: [0x1000, -120], 7: [0x1000, 120] };
const WM_CLOSE = 0x10;
const STEP_MS = 20;

/** Sends one `INPUT`, given as 32-bit words. */
function send(type, ...fields) {
  const input = new Int32Array(10);
  input.set([type, 0, ...fields]);
  if (user32.SendInput(1, input, input.byteLength) !== 1) throw new Error("Windows refused the input");
}

const mouse = (flags, distance = 0) => send(0, 0, 0, distance, flags);
const key = (code, flags) => send(1, code | user32.MapVirtualKeyW(code, 0) << 16, flags);

function stroke(code, flags = 0) {
  key(code, flags);
  key(code, flags | KEY_UP);
}

function holding(codes, work) {
  for (const code of codes) key(code, 0);
  work();
  for (const code of codes.toReversed()) key(code, KEY_UP);
}

function typeCharacter(char) {
  const found = char.length === 1 ? user32.VkKeyScanW(char.charCodeAt(0)) : -1;
  if (found >= 0) return holding(found & 0x100 ? [MODIFIERS.shift] : [], () => stroke(found & 0xff));
  for (const unit of wide(char).subarray(0, -1)) for (const up of [0, KEY_UP]) send(1, unit << 16, KEY_UNICODE | up);
}

function pressKeys(combination) {
  const names = combination.split("+");
  const name = names.pop();
  holding(names.map((modifier) => MODIFIERS[modifier]), () => {
    if (name in KEYS) stroke(KEYS[name]);
    else if (EXTENDED.includes(name)) stroke(0x21 + EXTENDED.indexOf(name), KEY_EXTENDED);
    else if (/^F\d+$/.test(name)) stroke(0x6f + Number(name.slice(1)));
    else if (/^U[\dA-F]{4,}$/.test(name)) typeCharacter(String.fromCodePoint(parseInt(name.slice(1), 16)));
    else if (name in SIGNS || name.length === 1) typeCharacter(SIGNS[name] ?? name);
    else throw new Error(`There is no key named "${name}"`);
  });
}

function click(button) {
  if (button in WHEEL) return mouse(...WHEEL[button]);
  mouse(BUTTONS[button]);
  mouse(BUTTONS[button] * 2);
}

/** In steps, as a mouse does. After a click that a grab took, Tk needs a second move to see where the pointer is. */
async function moveTo(x, y) {
  for (const offset of [2, 1, 0]) {
    user32.SetCursorPos(x + offset, y);
    await delay(STEP_MS);
  }
  // Under Wine, the X server's report of an earlier step can come late, and take the pointer back there.
  const at = new Int32Array(2);
  for (let tries = 0, steady = 0; steady < 2 && tries < 20; tries++) {
    await delay(STEP_MS);
    user32.GetCursorPos(at);
    steady = at[0] === x && at[1] === y ? steady + 1 : 0;
    if (steady === 0) user32.SetCursorPos(x, y);
  }
}

function search(pattern) {
  const windows = [];
  const collect = new Deno.UnsafeCallback(
    { parameters: ["usize", "isize"], result: "i32" },
    (one) => windows.push(one),
  );
  user32.EnumWindows(collect.pointer, 0n);
  collect.close();
  for (const window of windows) {
    const title = writtenText((buffer, length) => user32.InternalGetWindowText(window, buffer, length));
    if (user32.IsWindowVisible(window) && new RegExp(pattern).test(title)) return String(window);
  }
  throw new Error(`No window's title matches ${pattern}`);
}

/** Each takes its words from the start of the list. */
const COMMANDS = {
  mousemove: (words) => moveTo(Number(words.shift()), Number(words.shift())),
  mousedown: (words) => mouse(BUTTONS[words.shift()]),
  mouseup: (words) => mouse(BUTTONS[words.shift()] * 2),
  click: (words) => click(words.shift()),
  key: (words) => words.splice(0).forEach(pressKeys),
  type: (words) => [...words.splice(0).join(" ")].forEach(typeCharacter),
  search: (words) => search(words.shift()),
  windowfocus: (words) => void user32.SetForegroundWindow(BigInt(words.shift())),
};

/** Does what xdotool would with these arguments, and returns what it would print. */
export async function sendInput(args) {
  const words = args.map(String).filter((word, i) => !word.startsWith("--") && args[i - 1] !== "--delay");
  let printed;
  while (words.length > 0) {
    printed = await COMMANDS[words.shift()](words);
    // Tk reads the pointer's place when it gets a message, and not from the message.
    await delay(STEP_MS);
  }
  return printed ?? "";
}

/** Presses the close button of a window that `search` found. */
export function askToCloseOnWindows(window) {
  user32.PostMessageW(BigInt(window), WM_CLOSE, 0n, 0n);
}

/** On Windows, `post` returns only when the menu has closed. This closes each that opens, until the interpreter does. */
export function dismissNativeMenus(tcl) {
  if (!WINDOWS) return;
  tcl.register("endMenu", () => void user32.EndMenu());
  tcl.eval("proc dismissMenus {} {endMenu; after 50 dismissMenus}; dismissMenus");
}
