/** Answers Windows' own dialogs, through their real buttons and fields. */

import { openNativeDialogs } from "../platform/native_dialogs.ts";
import { currentApplication, failure, poll, settle } from "./session.ts";

/** What a dialog said. */
type Content = { title: string; message: string; detail: string };

/** Fills a dialog in, presses its button, and resolves once the dialog has acted on that. */
type Answer = (text: string | undefined) => Promise<Content>;

/** How long a dialog may take to close or to ask something. One that goes into a folder that was typed does neither. */
const REACTION_MS = 3000;

/** How to answer the native dialog on the screen, if there is one and it has the button. `null` is its close button. */
export function nativeAnswer(label: string | null): Answer | undefined {
  const dialog = openNativeDialogs().at(-1);
  const window = dialog?.native?.window;
  const button = label === null ? null : window?.findButton(label);
  if (dialog === undefined || window === undefined || button === undefined) return undefined;
  const { request } = dialog;

  function fillIn(text: string): void {
    if ("color" in request) {
      const parts = currentApplication()!.ask({ list: "number" }, "::winfo", "rgb", ".", text);
      window!.fillInColor(parts.map((part) => part >> 8));
    } else if (!window!.fillIn(text.replaceAll("/", "\\"))) {
      throw failure("Cannot type into the dialog: it has no field");
    }
  }

  return async (text) => {
    // Windows shows a message and its detail as one text.
    const detail = "detail" in request ? request.detail : "";
    const content = {
      title: window.title,
      message: window.message.slice(0, detail ? -detail.length - 2 : undefined),
      detail,
    };
    if (text !== undefined) fillIn(text);
    if (button === null) window.cancel();
    else window.press(button);
    const limit = performance.now() + REACTION_MS;
    const isOver = () => !openNativeDialogs().includes(dialog) || (!window.takesInput && dialog.native?.window);
    await poll(() => isOver() || performance.now() > limit, "the dialog to act", Infinity);
    await settle();
    return content;
  };
}
