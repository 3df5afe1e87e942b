/** The commands of Tcl's own that a sandbox keeps. Any other, such as one that a later Tcl adds, is deleted. */

import { Flags } from "../base/flags.ts";
import { deleteCommand } from "../interp/commands.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { c, functionAddress, tcl9 } from "../sys/load.ts";
import { type Address, native } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { tcl } from "./symbols.ts";

/** By namespace, for Tcl 8.6 and 9.0 together. */
const ALLOWED: Record<string, string> = {
  "": `append apply array binary break case catch chan close concat const continue coroinject coroprobe coroutine dict
    encoding eof error eval expr fblocked file fileevent flush for foreach format fpclassify gets global if incr info
    join lappend lassign ledit lindex linsert list llength lmap lpop lrange lremove lrepeat lreplace lreverse lsearch
    lseq lset lsort namespace package proc puts read regexp regsub rename return scan seek set split string subst switch
    tailcall tell throw time timerate trace try unset uplevel upvar variable while yield yieldto zlib`,
  "::tcl": "Bgerror build-info pkgconfig prefix",
  "::tcl::array": "anymore default donesearch exists for get names nextelement set size startsearch statistics unset",
  "::tcl::binary": "decode encode format scan",
  "::tcl::binary::decode": "base64 hex uuencode",
  "::tcl::binary::encode": "base64 hex uuencode",
  "::tcl::chan":
    "blocked close create eof event flush gets isbinary pending pop postevent push puts read seek tell truncate",
  "::tcl::clock":
    `ConvertLocalToUTC GetDateFields GetJulianDayFromEraYearMonthDay GetJulianDayFromEraYearWeekDay Oldscan
    ParseFormatArgs add catch clicks format microseconds milliseconds scan seconds`,
  "::tcl::dict":
    `append create exists filter for get getdef getwithdefault incr info keys lappend map merge remove replace
    set size unset update values with`,
  "::tcl::encoding": "names profiles user",
  "::tcl::file": "join pathtype separator split",
  "::tcl::info":
    `args body cmdcount commands complete constant consts coroutine default errorstack exists frame functions
    globals level library locals patchlevel procs sharedlibextension tclversion vars`,
  "::tcl::mathfunc": `abs acos asin atan atan2 bool ceil cos cosh double entier exp floor fmod hypot int isfinite isinf
    isnan isnormal isqrt issubnormal isunordered log log10 max min pow rand round sin sinh sqrt srand tan tanh wide`,
  "::tcl::mathop": "! != % & * ** + - / < << <= == > >= >> ^ eq ge gt in le lt ne ni | ~",
  "::tcl::namespace": `children code current delete ensemble eval exists export forget import inscope origin parent path
    qualifiers tail unknown upvar which`,
  "::tcl::prefix": "all longest match",
  "::tcl::string":
    `bytelength cat compare equal first index insert is last length map match range repeat replace reverse
    tolower totitle toupper trim trimleft trimright wordend wordstart`,
  // The cache of compiled scripts needs `getbytecode`, which only describes a script.
  "::tcl::unsupported": "corotype getbytecode timerate",
  "::tcl::unsupported::clock": "configure",
  "::tcl::zlib": `adler32 compress crc32 decompress deflate gunzip gzip inflate pkgconfig push stream`,
  "::zlib": "pkgconfig",
  "::oo":
    `DelegateName InfoClass InfoObject MixinClassDelegates SingletonInstance Slot UnknownDefinition UnlinkLinkedCommand
    UpdateClassDelegatesAfterClone abstract class configurable copy define objdefine object singleton`,
  "::oo::Helpers": "callback classvariable link mymethod next nextto self",
  "::oo::InfoClass": `call constructor definition definitionnamespace destructor filters forward instances methods
    methodtype mixins properties subclasses superclasses variables`,
  "::oo::InfoObject":
    `call class creationid definition filters forward isa methods methodtype mixins namespace properties
    variables vars`,
  "::oo::configuresupport":
    "configurable objreadableproperties objwritableproperties readableproperties writableproperties",
  "::oo::configuresupport::configurableclass": "properties property",
  "::oo::configuresupport::configurableobject": "properties property",
  "::oo::define": `classmethod constructor definitionnamespace deletemethod destructor export filter forward initialise
    initialize method mixin private renamemethod self superclass unexport variable`,
  "::oo::objdefine":
    "class deletemethod export filter forward method mixin private renamemethod self unexport variable",
};

/** What each of TclOO's own objects has in its numbered namespace. */
const OF_AN_OBJECT = /^::oo::Obj\d+::(my|myclass| oo :: ?delegate)$/;

/** A name for a command on its way into or out of hiding, which takes no name with a namespace. */
export const IN_TRANSIT = "in transit";

const LIST_ALL = `{} {
    set commands {}
    set namespaces ::
    while {[llength $namespaces] > 0} {
        set namespaces [lassign $namespaces namespace]
        lappend namespaces {*}[namespace children $namespace]
        lappend commands {*}[info commands [string trimright $namespace :]::*]
    }
    return $commands
}`;

/** What Tcl's own safe interpreter has that must change. It is the same for all. */
interface Plan {
  /** The names of its hidden commands. */
  readonly hidden: readonly string[];
  /** The visible commands that are not on the list. */
  readonly unlisted: readonly string[];
  readonly allowed: ReadonlySet<string>;
}

let plan: Plan | undefined;

function planFor(interp: RawInterp): Plan {
  const allowed = new Set(
    Object.entries(ALLOWED).flatMap(([namespace, names]) => names.split(/\s+/).map((name) => `${namespace}::${name}`)),
  );
  const all = interp.invoke("::apply", [LIST_ALL], { list: "string" }) as string[];
  const hidden = interp.invoke("::interp", ["hidden"], { list: "string" }) as string[];
  return { hidden, allowed, unlisted: all.filter((name) => !allowed.has(name) && !OF_AN_OBJECT.test(name)) };
}

/** The name that a hidden command had. Tcl hides `tcl::file::size` as `tcl:file:size`. */
export function visibleName(hidden: string): string {
  return hidden.replaceAll(":", "::");
}

/** Takes a command out of hiding, under the name `IN_TRANSIT`. */
function expose(interp: RawInterp, name: string): void {
  interp.use(() => tcl.Tcl_ExposeCommand(interp.handle[0], native(pushChars(name)), native(pushChars(IN_TRANSIT))));
}

/** Leaves a new safe interpreter with the allowed commands alone, none of them hidden. */
export function strip(interp: RawInterp): void {
  const { hidden, unlisted, allowed } = plan ??= planFor(interp);
  for (const name of unlisted) deleteCommand(interp, name);
  for (const name of hidden) {
    expose(interp, name);
    const visible = `::${visibleName(name)}`;
    if (allowed.has(visible)) {
      deleteCommand(interp, visible);
      interp.invoke("::rename", [IN_TRANSIT, visible], "none");
    } else deleteCommand(interp, IN_TRANSIT);
  }
}

/**
 * Like `strip`, for a child that is to stay safe. It keeps its alias for `clock`, and the commands that Tcl puts in
 * place of hidden subcommands to refuse them. Returns the names of the hidden commands that were deleted.
 */
export function stripSafeChild(interp: RawInterp): string[] {
  const { hidden, unlisted, allowed } = plan!;
  const kept = new Set(["clock", ...hidden].map((name) => `::${visibleName(name)}`));
  for (const name of unlisted) {
    if (!kept.has(name)) deleteCommand(interp, name);
  }
  const deleted = hidden.filter((name) => !allowed.has(`::${visibleName(name)}`));
  for (const name of deleted) {
    expose(interp, name);
    deleteCommand(interp, IN_TRANSIT);
  }
  return deleted;
}

let precisionTrace: Address | undefined;

/**
 * Makes Tcl 8.6's `tcl_precision` an ordinary variable. In an interpreter without Tcl's "safe" mark, it would change how
 * the whole thread prints numbers.
 */
export function detachPrecision(interp: RawInterp): void {
  if (tcl9) return;
  const trace = precisionTrace ??= functionAddress("TclPrecTraceProc");
  if (trace === 0) throw new Error("Cannot make a sandbox: this build of Tcl 8.6 does not export TclPrecTraceProc");
  const flags = Flags.GLOBAL_ONLY | Flags.TRACE_READS | Flags.TRACE_WRITES | Flags.TRACE_UNSETS;
  interp.use(() => {
    c.Tcl_UntraceVar2(native(interp.address), native(pushChars("tcl_precision")), 0n, flags, native(trace), 0n);
  });
}
