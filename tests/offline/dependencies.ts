// What the project imports from a registry. Caching this module lets the tests run where there is no network.

import "@denosaurs/plug";
import "@std/assert";
import "@std/path";
import "fast-check";
import "typescript";
