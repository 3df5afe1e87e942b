// What the project imports from a registry. Caching this module lets the tests run where there is no network.

import "@denosaurs/plug";
import "@preact/signals-core";
import "@std/assert";
import "@std/path";
// deno-lint-ignore no-import-prefix
import "npm:csv-parse@7.0.3";
import "fast-check";
import "rxjs";
import "svelte/store";
import "typescript";
