/**
 * Lets JavaScript go on under Windows' dialogs. Tk's commands for them do not return until the dialog has closed. Where
 * a script can be suspended, they now show the same dialog from another thread.
 *
 * A hidden toplevel of the class Dialog stands for each. So the dialog closes with its parent, and what closes Tk's own
 * dialogs closes this one too.
 */

import { defineCommand, enableFrame, functionHandler } from "../../ffi/internal.ts";
import type { NativeDialog } from "../../ffi/win32/mod.ts";
import { reportError } from "../command/handler_errors.ts";
import { type DialogRequest, NATIVE_DIALOG_OPTIONS, readDialogRequest } from "./dialog_requests.ts";
import { framesOf, type PlatformApp } from "./platform_app.ts";

const WRAP = [
  "commands",
  `
    proc ::denotk::nativeDialog {command args} {
        if {[info coroutine] ne "" && [set window [::denotk::prepareDialog $command {*}$args]] ne ""} {
            try {
                return [::denotk::showDialog $window]
            } trap {DENO ASYNC CANNOT_SUSPEND} {} {} finally {
                catch {destroy $window}
            }
        }
        tailcall ::denotk::blockingDialog::$command {*}$args
    }
    foreach command $commands {
        rename ::$command ::denotk::blockingDialog::$command
        interp alias {} ::$command {} ::denotk::nativeDialog $command
    }
`,
];

/** A dialog that has been asked for, and has not closed. */
export interface OpenDialog {
  readonly request: DialogRequest;
  native?: NativeDialog;
  /** The frames that take no input until it closes. */
  disabled: bigint[];
}

/** By the path of the window that stands for each. */
const open = new Map<string, OpenDialog>();

/** The native dialogs of this thread's application, oldest first. */
export function openNativeDialogs(): OpenDialog[] {
  return [...open.values()];
}

function prepare(app: PlatformApp, command: string, words: string[]): string {
  const request = readDialogRequest(app, command, words);
  if (request === undefined) return "";
  const path = app.windows.freshPath(request.parent);
  app.run("::toplevel", path, "-class", "Dialog");
  app.run("::wm", "withdraw", path);
  app.run("::wm", "protocol", path, "WM_DELETE_WINDOW", ["::destroy", path]);
  const dialog: OpenDialog = { request, disabled: [] };
  open.set(path, dialog);
  app.windows.get(path).add({
    free() {
      open.delete(path);
      for (const frame of dialog.disabled) enableFrame(frame, true);
      dialog.native?.close();
    },
  });
  return path;
}

async function ask(app: PlatformApp, path: string, dialog: OpenDialog): Promise<unknown> {
  const { request } = dialog;
  const { NativeDialog, showFiles } = await import("../../ffi/win32/mod.ts");
  if (!open.has(path)) return undefined;
  const native = dialog.native = new NativeDialog();
  await native.start();
  const frames = framesOf(app);
  // Windows disables the owner itself. With none, the dialog gets a button on the taskbar.
  native.owner = frames.get(app.ask("string", "::grab", "current", ".")) ?? frames.get(request.parent) ?? 0n;
  dialog.disabled = [...frames.values()].filter((frame) => frame !== native.owner && enableFrame(frame, false));

  if ("message" in request) return await native.showMessage(request.message);
  if ("color" in request) {
    const color = await native.showColors(request.title, request.color);
    return color && `#${Uint8Array.from(color).toHex()}`;
  }
  const chosen = await showFiles(native, request.files);
  if (chosen === undefined) return undefined;
  if (request.typeVariable !== undefined && chosen.type in request.typeNames) {
    app.run("::uplevel", "#0", ["::set", request.typeVariable, request.typeNames[chosen.type]]);
  }
  const paths = chosen.paths.map((path) => path.replaceAll("\\", "/"));
  return request.files.multiple ? paths : paths[0];
}

/** Replaces Tk's commands for the native dialogs. */
export function unblockNativeDialogs(app: PlatformApp): void {
  async function show(path: unknown): Promise<unknown> {
    const dialog = open.get(String(path));
    try {
      return dialog && (await ask(app, String(path), dialog) ?? dialog.request.cancel);
    } catch (error) {
      // One that was closed meanwhile is a cancel. The queue of dialogs would take any other failure for one too.
      if (open.has(String(path))) reportError(error);
      return dialog!.request.cancel;
    }
  }
  const { interp } = app;
  defineCommand(
    interp,
    "::denotk::prepareDialog",
    (words) => prepare(app, words.at(0, "string"), words.from(1, "string")),
  );
  defineCommand(interp, "::denotk::showDialog", functionHandler(interp, "dialog", show, ["string"]));
  app.run("::apply", WRAP, Object.keys(NATIVE_DIALOG_OPTIONS));
}
