// What the tests import from a registry. Caching this module lets them run where there is no network.

import "@std/assert";
import "@std/path";
import "fast-check";
