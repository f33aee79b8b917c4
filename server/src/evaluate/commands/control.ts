import type { Status } from "../../bytes/field";
import { doubt, exit } from "../machine/doubts";
import { branch, jump } from "../machine/jumps";
import { isBash5, type Machine } from "../machine/machine";
import type { Loop } from "../state/control";
import { bytesOfField, type Invocation } from "../state/invocation";
import { optionOf } from "../state/state";
import { complain, mayComplain } from "../state/streams";
import { finish } from "./code";

// `exit`, `return`, `break` and `continue`.

function statusArgument(m: Machine, { node, args }: Invocation): Status {
  if (args.length === 0) return m.state.status;
  const word = bytesOfField(args[0]);
  if (word === undefined && args.length === 1) return "unknown";
  if (args.length > 1 || !(isBash5(m) ? /^[-+]?\d{1,9}$/ : /^-?(0|[1-9]\d{0,8})$/).test(word ?? "")) {
    doubt(m, node, "the status is not one number");
    return "unknown";
  }
  const status = Number(word);
  if (isBash5(m) || (status >= 0 && status <= 255)) return status & 255;
  if (status < 0) doubt(m, node, "the status is negative");
  return "unknown";
}

export function exitBuiltin(m: Machine, call: Invocation): Status {
  const status = statusArgument(m, call);
  // With too many arguments, some shells go on.
  if (call.args.length <= 1) finish(m, status, call.node);
  return status;
}

export function returnBuiltin(m: Machine, call: Invocation): Status {
  const status = statusArgument(m, call);
  if (!m.control.frame && isBash5(m) && optionOf(m.state, "posix") === false) {
    complain(m.state);
    return 2;
  }
  if (!m.control.frame && m.dialect.language.family === "ash" && m.control.evaluating === 0) {
    finish(m, status, call.node);
    return status;
  }
  if (!m.control.frame) {
    doubt(m, call.node, "return is outside a function");
    return "unknown";
  }
  if (m.control.subshell?.frame === m.control.frame) exit(m, status, call.node);
  else jump(m, "return", m.control.frame, status);
  return status;
}

export function loopBuiltin(m: Machine, { node, name, args }: Invocation): Status {
  const kind = name === "break" ? "break" : "continue";
  const word = args.length === 0 ? "1" : args.length === 1 ? bytesOfField(args[0]) : "";
  const loops: Loop[] = [];
  for (let loop = m.control.loop; loop; loop = loop.outer) loops.push(loop);
  const target = /^[1-9]\d{0,8}$/.test(word ?? "") ? loops[Math.min(Number(word), loops.length) - 1] : undefined;
  if (target) {
    // Other shells also count the loops outside a function or a subshell.
    if (Number(word) > loops.length && (m.control.frame ?? m.control.subshell) && !isBash5(m))
      doubt(m, node, `${name} may leave a loop further out`);
    // From a loop's condition, dash leaves with the status of the last turn.
    jump(m, kind, target, m.control.tested && !isBash5(m) ? "unknown" : 0);
    return 0;
  }
  // bash says so, and goes on. In a subshell, it depends on the kind whether the loops outside count.
  if (loops.length === 0 && args.length === 0 && isBash5(m) && !m.control.subshell) {
    mayComplain(m.state);
    return 0;
  }
  if (word !== undefined || loops.length === 0) doubt(m, node, `${name} has no such loop to leave`);
  for (const loop of loops)
    for (const either of ["break", "continue"] as const) branch(m, () => jump(m, either, loop, "unknown"));
  return "unknown";
}
