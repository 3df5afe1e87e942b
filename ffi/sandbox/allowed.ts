/** The commands of Tcl's own that a sandbox keeps. Any other, such as one that a later Tcl adds, is deleted. */

import { Flags } from "../base/flags.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { c, functionAddress, tcl9 } from "../sys/load.ts";
import { type Address, native } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import type { Keeper } from "./keeper.ts";

/** By namespace, for Tcl 8.6 and 9.0 together. */
const ALLOWED: Record<string, string> = {
  "": `append apply array binary break case catch chan close concat const continue coroinject coroprobe coroutine dict
    eof error eval expr fblocked fconfigure flush for foreach format fpclassify gets global if incr info join lappend
    lassign ledit lindex linsert list llength lmap lpop lrange lremove lrepeat lreplace lreverse lsearch lseq lset lsort
    namespace package proc puts read regexp regsub rename return scan seek set split string subst switch tailcall tell
    throw time trace try unset uplevel upvar variable while yield yieldto zlib`,
  "::tcl": "Bgerror prefix",
  "::tcl::array": "anymore default donesearch exists for get names nextelement set size startsearch statistics unset",
  "::tcl::binary": "decode encode format scan",
  "::tcl::binary::decode": "base64 hex uuencode",
  "::tcl::binary::encode": "base64 hex uuencode",
  "::tcl::chan": "blocked close create eof flush gets isbinary pending pop postevent push puts read seek tell truncate",
  "::tcl::clock": "clicks microseconds milliseconds seconds",
  "::tcl::dict":
    `append create exists filter for get getdef getwithdefault incr info keys lappend map merge remove replace
    set size unset update values with`,
  "::tcl::encoding": "convertfrom convertto names profiles",
  "::tcl::file": "join pathtype separator split",
  "::tcl::info":
    `args body cmdcount commands complete constant consts coroutine default errorstack exists frame functions
    globals level library locals patchlevel procs script sharedlibextension tclversion vars`,
  "::tcl::mathfunc": `abs acos asin atan atan2 bool ceil cos cosh double entier exp floor fmod hypot int isfinite isinf
    isnan isnormal isqrt issubnormal isunordered log log10 pow rand round sin sinh sqrt srand tan tanh wide`,
  "::tcl::mathop": "! != % & * ** + - / < << <= == > >= >> ^ eq ge gt in le lt ne ni | ~",
  "::tcl::namespace": `children code current delete ensemble eval exists export forget import inscope origin parent path
    qualifiers tail unknown upvar which`,
  "::tcl::prefix": "all longest match",
  "::tcl::string":
    `bytelength cat compare equal first index insert is last length map match range repeat replace reverse
    tolower totitle toupper trim trimleft trimright wordend wordstart`,
  // The cache of compiled scripts needs it. It only describes a script.
  "::tcl::unsupported": "getbytecode",
  "::oo": `DelegateName InfoClass InfoObject MixinClassDelegates Slot UnknownDefinition UnlinkLinkedCommand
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

let unlisted: string[] | undefined;

/** The commands of a new safe interpreter that are not on the list. They are the same for all. */
export function unlistedCommands(interp: RawInterp): string[] {
  if (unlisted !== undefined) return unlisted;
  const allowed = new Set(
    Object.entries(ALLOWED).flatMap(([namespace, names]) => names.split(/\s+/).map((name) => `${namespace}::${name}`)),
  );
  const all = interp.invoke("::apply", [LIST_ALL], { list: "string" }) as string[];
  return unlisted = all.filter((name) => !allowed.has(name) && !OF_AN_OBJECT.test(name));
}

let precisionTrace: Address | undefined;

/**
 * Lifts Tcl's "safe" mark from a stripped interpreter, as Tcl does not compile `dict`, `string` and the like under it.
 * No command comes back. Beside commands that are gone, the mark decides only whether the first channel brings the
 * process's standard ones with it, and whether Tcl 8.6's `tcl_precision` may change how the whole thread prints numbers.
 * So the interpreter must have its table of channels by now, and that variable is made an ordinary one.
 */
export function allowCompiling(keeper: Keeper, id: string, interp: RawInterp): void {
  if (!tcl9) {
    const trace = precisionTrace ??= functionAddress("TclPrecTraceProc");
    if (trace === 0) return;
    const flags = Flags.GLOBAL_ONLY | Flags.TRACE_READS | Flags.TRACE_WRITES | Flags.TRACE_UNSETS;
    interp.use(() => {
      c.Tcl_UntraceVar2(native(interp.address), native(pushChars("tcl_precision")), 0n, flags, native(trace), 0n);
    });
  }
  keeper.run("interp", "marktrusted", id);
}
