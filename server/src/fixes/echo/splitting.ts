import { encloses } from "../../bytes/source";
import { eventsOf, leavesOf } from "../proof/runs";
import type { EchoCall } from "./call";

/** Joining the fields with spaces does not give the value back. */
function altersKnownValue({ runs, operands }: EchoCall): boolean {
  const isAltered = eventsOf(runs, "split").some(({ value, fields }) => {
    const bytes = leavesOf(value)
      .map((piece) => (piece.kind === "known" ? piece.bytes : "x"))
      .join("");
    return /^ | $| {2}|[\t\n]/.test(bytes) || bytes.split(" ").length !== fields;
  });
  // An empty value is no field, and takes a space with it.
  const vanishing = operands.filter((word) => word.plain === undefined && !word.text.includes('"'));
  const vanishes = vanishing.some((word) =>
    runs.some(({ run }) => run.fields.length > 0 && !run.fields.some((field) => encloses(word, field.word))),
  );
  return isAltered || (vanishes && operands.length > 1) || eventsOf(runs, "glob").some(({ expanded }) => expanded);
}

/** `$(echo $words)` does nothing but split. */
function onlySplits({ place, operands, site }: EchoCall): boolean {
  const [parent] = place.ancestors;
  const isAlone = parent?.kind === "substitution" && parent.body.length === 1 && site.command.redirects.length === 0;
  const isBare = operands.every(({ parts }) =>
    parts.every(({ kind }) => kind === "parameter" || kind === "substitution"),
  );
  return isAlone && isBare && operands.length > 0;
}

/** The splitting of unquoted values is seen to shape the output, so that a rewrite must go on doing it. */
export function reliesOnSplitting(call: EchoCall): boolean {
  return altersKnownValue(call) || onlySplits(call);
}
