// What the project imports from a registry. Caching this module lets the tests run where there is no network.

import "@denosaurs/plug";
import "@preact/signals-core";
import "@std/assert";
import "@std/path";
import "fast-check";
import "rxjs";
import "svelte/store";
import "typescript";
