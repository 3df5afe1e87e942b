/**
 * As they load, installed packages look about for things that they can do without: tcltest for a core file, others for
 * the C library or the host's name. A refusal would fail the whole `package require`, so they get an empty answer.
 */

import { isRefusal } from "./errors.ts";
import type { Gate } from "./gate.ts";
import { isInstalled } from "./installation.ts";

/** Like `gate`, but where that refuses while a file of an installed package is being sourced, `answer` answers. */
export function lenientToPackages(gate: Gate, answer: Gate): Gate {
  return (call, member) => {
    try {
      return gate(call, member);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      // A script can claim to be such a file, so `answer` must tell nothing.
      call.passTo(member.keeper.original("::tcl::info::script")!, []);
      if (!isInstalled(call.result)) throw error;
      return answer(call, member);
    }
  };
}
