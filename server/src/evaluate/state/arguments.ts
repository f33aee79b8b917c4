import type { Field } from "../../bytes/field";
import { MAX_WORDS } from "./limits";
import type { Arguments } from "./state";

export function argumentsOf(fields: readonly Field[]): Arguments {
  const spread = fields.findIndex((field, index) => field.spread === true || index === MAX_WORDS);
  return { items: (spread < 0 ? fields : fields.slice(0, spread)).map(({ text }) => text), more: spread >= 0 };
}
