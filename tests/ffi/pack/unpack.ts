// A start of a program with a pack: prints the pack's folder, and whether the pack had to be read.

import { unpack } from "../../../ffi/pack/cache.ts";
import { readPackFile } from "../../../ffi/pack/load.ts";

const [file, sha256] = Deno.args;
let read = false;
const { folder } = await unpack(sha256, () => (read = true, readPackFile(file)));
console.log(JSON.stringify({ folder, read }));
