/** Shows Windows' message box and colour dialog while JavaScript goes on. */

import { native } from "../sys/memory.ts";
import { BUTTON_IDS, DialogWindow } from "./dialog_window.ts";
import { NativeThread, systemFunction } from "./native_thread.ts";

/** A message box. */
export interface MessageRequest {
  readonly title: string;
  readonly text: string;
  /** The flags of `MessageBoxW` that choose its buttons, its default button and its icon. */
  readonly flags: number;
}

const SET_FOREGROUND = 0x10000;
/** CC_RGBINIT, CC_FULLOPEN and CC_ANYCOLOR. */
const COLOR_FLAGS = 0x103;
/** The fields of a `CHOOSECOLORW`, in 64-bit words. */
const ChooseColor = { SIZE: 0, OWNER: 1, COLOR: 3, CUSTOM_COLORS: 4, FLAGS: 5, END: 9 } as const;
const LOOK_EVERY_MS = 10;

/** The colours that the user has put aside in the colour dialog. They start as white. */
const customColors = new Uint32Array(16).fill(0xffffff);

/** One showing of a dialog, on a thread of its own. Close it in any case. */
export class NativeDialog {
  /** The thread. */
  readonly thread: NativeThread = new NativeThread();
  /** The handle of the window that it opens over, or 0. */
  owner = 0n;
  #threadId = 0;
  #naming: ReturnType<typeof setInterval> | undefined;

  /** Starts the thread. Await it before anything is shown. */
  async start(): Promise<void> {
    this.#threadId = await this.thread.call(systemFunction("kernel32.dll", "GetCurrentThreadId")) >>> 0;
  }

  /** Its window, once that is on the screen with its title. */
  get window(): DialogWindow | undefined {
    return this.#naming === undefined && this.#threadId !== 0 ? DialogWindow.of(this.#threadId) : undefined;
  }

  /** Takes it off the screen if it is still there. What awaits its answer then rejects. */
  close(): void {
    clearInterval(this.#naming);
    this.thread.close(() => DialogWindow.of(this.#threadId)?.cancel());
  }

  /** Shows a message. Resolves to Tk's name for the button that was pressed. */
  async showMessage({ title, text, flags }: MessageRequest): Promise<string> {
    const { thread } = this;
    const show = systemFunction("user32.dll", "MessageBoxW");
    const pressed = await thread.call(show, this.owner, thread.keep(text), thread.keep(title), flags | SET_FOREGROUND);
    const [name] = Object.entries(BUTTON_IDS).find(([, id]) => id === pressed) ?? [];
    if (name === undefined) throw new Error("Cannot show the message box: Windows refused to open it");
    return name;
  }

  /** Asks for a colour. Both that and `initial` are red, green and blue, from 0 to 255. */
  async showColors(title: string | undefined, initial: readonly number[]): Promise<number[] | undefined> {
    const { thread } = this;
    const custom = thread.keep(customColors);
    const fields = new BigUint64Array(ChooseColor.END);
    fields[ChooseColor.SIZE] = BigInt(fields.byteLength);
    fields[ChooseColor.OWNER] = this.owner;
    fields[ChooseColor.COLOR] = BigInt(initial[0] | initial[1] << 8 | initial[2] << 16);
    fields[ChooseColor.CUSTOM_COLORS] = native(custom);
    fields[ChooseColor.FLAGS] = BigInt(COLOR_FLAGS);
    const request = thread.keep(fields);
    if (title !== undefined) this.#nameWhenShown(title);
    const chosen = await thread.call(systemFunction("comdlg32.dll", "ChooseColorW"), request);
    customColors.set(new Uint32Array(thread.read(custom, customColors.byteLength)));
    return chosen ? [...new Uint8Array(thread.read(request + ChooseColor.COLOR * 8, 3))] : undefined;
  }

  /** The colour dialog takes no title, short of a hook that would have to run on its thread. */
  #nameWhenShown(title: string): void {
    this.#naming = setInterval(() => {
      const window = DialogWindow.of(this.#threadId);
      if (window === undefined) return;
      window.title = title;
      clearInterval(this.#naming);
      this.#naming = undefined;
    }, LOOK_EVERY_MS);
  }
}
