import type { Span } from "../../bytes/source";
import type { Dialect } from "../../dialects/dialect";
import type { PrintContext } from "../../printing/printed";
import { optionOf, type State } from "../state/state";
import { localeOf } from "../state/variables";

/** The options that a printer may ask for. */
export const PRINT_OPTIONS = ["xpg_echo", "posix", "bsd_echo"] as const;

/** An option that may be on or off reads as off: the caller tries both where it matters. */
export function printContext(
  { dialect, state }: { readonly dialect: Dialect; readonly state: State },
  name: Span,
): PrintContext {
  return {
    dialect,
    option: (option: string): boolean => optionOf(state, option) === true,
    locale: localeOf(state),
    name,
  };
}
