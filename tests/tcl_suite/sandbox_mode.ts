// The mode in which Tcl's tests run in a sandbox that has every grant, and the tests that docs/sandbox.md says differ.

import { Tcl } from "../../mod.ts";

export const SANDBOX_MODES = {
  sandbox({ prelude, file }) {
    const tcl = new Tcl({ permissions: "inherit" });
    tcl.eval(prelude);
    tcl.eval("set argv0 tclsh; set argv {}; set argc 0");
    // fileName.test puts the host's name in the expected results of tests that it then skips.
    tcl.eval("proc ::tcl::info::hostname {} {return localhost}");
    // A refusal outside a test ends the file. The tests after it then count as differing.
    const source = ["source", "-encoding", "utf-8", file];
    if (tcl.callAs("number", "catch", source) === 1) tcl.eval("puts $::errorInfo");
  },
};

/** Matches the names of tests. Each word of `names` is a regular expression. */
function tests(names) {
  return new RegExp(`^(${names.trim().split(/\s+/).join("|")})$`);
}

const DIFFERENCES = {
  "`load`, `unload` and `zipfs` are refused": tests(
    "(un)?load-.* (safe-)?zipfs-.* unixInit-[47].1 bug-(6ed3447a7e|8259d74a64|9525f4c8bc|7d5f1c1308)",
  ),
  "making links is refused, so neither can a test that needs one run, nor the next if it leaves its files": tests(
    String.raw`cmdAH-29\.4.* fCmd-28\..* filesystem-1\..* filename-(11\.(17\.[78]|18|19|2[0-5].*)|14\.(7|15))
    (chan-)?io-41\.[68]`,
  ),
  "`file tempfile` and `file tempdir` are refused": tests(String.raw`cmdAH-3[23]\..*`),
  "changing the system's encoding, or the folders of encodings, is refused": tests(
    String.raw`cmdAH-4\.(5|6|9|10|13|2\.2|[34]\.1[12]\.[ab]) encoding-(3\.1|5\.1|26\.0|27\.2) env-.* exec-2\.6
    filesystemEncoding-1\.0 (chan-)?io-20\.1`,
  ),
  "`interp limit` is refused, and so is a recursion limit above 1,000": tests(
    String.raw`interp-(29\.1\.(7|12)|29\.5\..*|3[45]\..*)`,
  ),
  "there is no `stdin`, and a test that fails for that leaves its child for the next": tests(
    String.raw`chan-16\.(6|10) (chan-)?io-(14\.[25-7]|19\.1|28\.2|29\.[19]|32\.2) cmdAH-31\.[24]
    iocmd-(1\.5|2\.4|4\.9|5\.[34]|8\.(5|6|14|23)|10\.5|14\.6)`,
  ),
  "`tcl::process` and most of `tcl::unsupported` are gone": tests(
    String
      .raw`process-.* assemble-.* compile-(13\.2|18\..*|20\.[12]) coroutine-(8\.[01]\..*|10\.1) expr-52\.1 format-20\.1
    history-10\.[12] string-4\.16\.0 lrange-4\.[1-4] lseq-(3\.(8|9|1[0-5]|2[67]|3[023])|4\.1[789]) uplevel-8\.0`,
  ),
  "`env` and `tcl_precision` do not change the process": tests(
    String.raw`clock-(38|42)\..* interp-38\.2 init-0\.2 util-(6\.[34]|7\..*|16\.1\.1[27]\..*) basic-48\.17\.0
    fCmd-3[12]\.[2-5] filename-14\.17 filesystem-1\.30\.3`,
  ),
  "a few errors have other words, and `info cmdtype` calls a child `native`": tests(
    String.raw`cmdAH-2\.6\.3 filesystem-6\.34 iocmd-(12\.12|21\.20) info-40\.10 encoding-24\.2[01]`,
  ),
  "a child has one frame more, which keeps `info frame` from crashing": tests(
    String.raw`info-(23\.[012]|41\.0) coroutine-(9|10)\.9`,
  ),
  "`info nameofexecutable` is Deno, as in full Tcl": tests(
    String.raw`(chan-)?io-53\.9 exec-(11\.5|17\.1|21\.[12]) subst-5\.(8|9|10) tcltest-14\.1`,
  ),
};

export const SANDBOX_RULES = Object.entries(DIFFERENCES).map(([rule, names]) => ({
  rule,
  modes: ["sandbox"],
  tests: names,
}));
