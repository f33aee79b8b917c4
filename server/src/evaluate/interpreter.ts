// All that the rest of the product may use of the interpreter.

export { printContext } from "./machine/print-context";
export { evaluate, type Evaluation } from "./run/evaluation";
export { type Memory, newMemory, recall } from "./run/memory";
export { followCall, type FollowedCall } from "./run/one-call";
export { replay, type Replayed } from "./run/replay";
export type * from "./state/record";
export { optionOf } from "./state/state";
export type * from "./state/destination";
export { readerOf, routeOf, toOf } from "./state/destination";
export type { World } from "./state/world";

export { inputOf } from "./state/streams";
export { exportedIn } from "./state/variables";
export { KEPT_RUNS } from "./state/limits";
export type { State } from "./state/state";
