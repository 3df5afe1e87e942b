/** A child's own process on Windows. It is the host that bounds it there, with a job object. */

import { wide, writtenText } from "../sys/win32.ts";
import type { ChildSystem } from "./child_link.ts";
import { committedMemory, CURRENT_PROCESS, HANDLES_VARIABLE, processApi } from "./windows_process.ts";

const STD_ERROR = -12;
const HANDLE_FLAG_INHERIT = 1;

/** Takes charge of this process, which `spawnOnWindows` started. */
export class WindowsSystem implements ChildSystem {
  readonly scriptStderr: bigint;
  readonly #link: bigint;
  readonly #count = new Uint32Array(new ArrayBuffer(4));

  constructor() {
    const text = writtenText((buffer, length) =>
      processApi.GetEnvironmentVariableW(wide(HANDLES_VARIABLE), buffer, length)
    );
    const handles = text.split(" ").map(BigInt);
    // The programs that scripts run must not get them.
    for (const handle of handles) processApi.SetHandleInformation(handle, HANDLE_FLAG_INHERIT, 0);
    [this.#link, this.scriptStderr] = handles;
  }

  write(bytes: Uint8Array<ArrayBuffer>, length: number): number {
    return processApi.WriteFile(this.#link, bytes, length, this.#count, null) === 0 ? -1 : this.#count[0];
  }

  read(buffer: Uint8Array<ArrayBuffer>, length: number): number {
    return processApi.ReadFile(this.#link, buffer, length, this.#count, null) === 0 ? -1 : this.#count[0];
  }

  memoryInUse(): number {
    return committedMemory(CURRENT_PROCESS);
  }

  die(lastWords: string): never {
    const bytes = new TextEncoder().encode(lastWords);
    processApi.WriteFile(processApi.GetStdHandle(STD_ERROR), bytes, bytes.length, this.#count, null);
    return processApi.TerminateProcess(CURRENT_PROCESS, 1) as never;
  }
}
