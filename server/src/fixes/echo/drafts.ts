import type { Node } from "../../syntax/walk";
import { holds, joinsWithSpace } from "../proof/surroundings";
import { valuesOf } from "../proof/runs";
import { type Chunk, hasTilde, isList, valuesIn, verbatim } from "../writing/chunks";
import type { EchoCall } from "./call";
import { printfCommand, type Replacement, subshellCommand } from "./command";
import { endsInLineEnd, type Form, formatForm, type Plan, wholeForm, wordsForm } from "./forms";
import { mayVanish, messageOf, type Operand, operandsOf, paddedMessageOf } from "./message";
import { type Risk, riskOf, risksOf } from "./risks";
import { reliesOnSplitting } from "./splitting";

export interface Draft extends Replacement {
  readonly risks: readonly Risk[];
  /** The words are expanded just as they were, so that gaps which merely read differently tell nothing. */
  readonly keepsWords?: boolean;
}

export interface Intent extends Plan {
  /** An unquoted `\n`, which the shell reduces to `n`, is taken for the escape. */
  readonly restoresBackslashes?: boolean;

  /** Values must not share a `%b` with the text around them. */
  readonly needsFormat?: boolean;
}

/** A message that was continued over lines stays so, if one line would be longer than this. */
const MAX_JOINED_LENGTH = 80;

/** In a format, this text would need its `%` or `\` doubled, a `--` before it, or would span lines. */
function readsBetterWhole(message: readonly Chunk[], plan: Plan): boolean {
  const texts = message.map((chunk) => (chunk.kind === "text" ? chunk.text : "")).join("");
  const values = valuesIn(message);
  if ((plan.expands && texts.includes("\\")) || values.some((value) => plan.letterOf(value) === "b")) return false;
  const startsWithDash = message[0]?.kind === "text" && texts.startsWith("-");
  return startsWithDash || /[\\\n]/.test(texts) || (values.length === 0 && texts.includes("%"));
}

function formsOf(call: EchoCall, operands: readonly Operand[], plan: Intent): Form[] {
  const message = messageOf(operands);
  const formatted = formatForm(call, message, plan);
  if (operands.length === 0 || plan.needsFormat) return formatted && !operands.some(endsInLineEnd) ? [formatted] : [];
  const oneLine = wordsForm(call, operands, plan, false);
  const isLong = operands.some(({ wraps }) => wraps) && oneLine.text.length > MAX_JOINED_LENGTH;
  const whole = isLong ? wordsForm(call, operands, plan, true) : oneLine;
  if (!formatted || operands.some(endsInLineEnd)) return [whole];
  const isWholeFirst = readsBetterWhole(message, plan) || (isLong && whole.text.startsWith("'%s"));
  return isWholeFirst ? [whole, formatted] : [formatted, whole];
}

function isBackslashText(node: Node): boolean {
  return node.kind === "literal" && node.bytes.includes("\\");
}

/** `(set -- words; printf '%s\n' "$*")` lets the shell make the fields, and joins them as echo does. */
function fieldsDraft(call: EchoCall, plan: Plan, plainIfs: boolean): Draft[] {
  const values = call.operands
    .filter((word) => word.plain === undefined || word.plain.includes("\\") || /[*?[]/.test(word.text))
    .map((word) => verbatim(word, word, word.text));
  const hasEscapes = values.some(
    ({ word }) => plan.expands && (valuesOf(call.runs, word).backslash || holds([word], isBackslashText)),
  );
  const letter = hasEscapes || values.some((value) => plan.letterOf(value) === "b") ? "b" : "s";
  const words = call.operands.map((word) => call.place.read(word)).join(" ");
  const setup = `set -- ${words}${plainIfs ? "" : "; IFS=' '"}`;
  const command = subshellCommand(call, setup, `'%${letter}${plan.newline ? "\\n" : ""}' "$*"`);
  const risks = risksOf(call, { values, letterOf: () => letter, readsThrough: () => false }, () => true);
  return command ? [{ ...command, risks, keepsWords: true }] : [];
}

/** The ways to write an echo as printf, the most readable first. */
export function draftsOf(call: EchoCall, intent: Intent): Draft[] {
  let joins: boolean | undefined;
  const plainIfs = (): boolean => (joins ??= joinsWithSpace(call.evaluation, call.site));
  const operands = operandsOf(call, intent.restoresBackslashes);
  if (!operands && intent.needsFormat) return [];
  const keepsFields = !operands || (!intent.needsFormat && reliesOnSplitting(call));
  const fields = keepsFields ? fieldsDraft(call, intent, plainIfs()) : [];
  if (!operands || fields.length > 0) return fields;

  const values = valuesIn(messageOf(operands));
  const needsIfs = values.some(({ joined }) => joined) && !plainIfs();
  const seesIfs = holds(call.operands, (node) => {
    if (node.kind === "parameter") return !isList(node) && (/^(\*|IFS)$/.test(node.name) || node.index?.text === "*");
    return node.kind === "substitution";
  });
  // With text beside a list in one word, bash splits that text at IFS too.
  const isBesideText = operands.some(
    ({ chunks }) => chunks.length > 1 && valuesIn(chunks).some(({ joined }) => joined),
  );
  if (needsIfs && (seesIfs || isBesideText)) return fieldsDraft(call, intent, false);

  const globs = operands.filter(({ mayGlob }) => mayGlob).map(({ word }) => riskOf(call, "glob", { word, part: word }));
  const draftOf = (form: Form, more: readonly Risk[]): Draft[] => {
    const command = needsIfs ? subshellCommand(call, "IFS=' '", form.text) : printfCommand(call, form.text);
    return command ? [{ ...command, risks: [...risksOf(call, form, plainIfs), ...globs, ...more] }] : [];
  };
  const lists = operands.length > 1 ? operands.filter(mayVanish).flatMap(({ chunks }) => valuesIn(chunks)) : [];
  const vanishing = lists.map((list) => riskOf(call, "vanishing", list));
  const drafts = formsOf(call, operands, intent).flatMap((form) => draftOf(form, vanishing));

  const padded =
    lists.length > 0 && !operands.some((operand) => endsInLineEnd(operand) || hasTilde(operand.word))
      ? paddedMessageOf(operands)
      : undefined;
  if (!padded) return drafts;
  // Shells differ on whether an empty array is set, which the samples cannot show.
  const arrays = vanishing.filter(({ name }) => name.includes("[") && call.evaluation.targets.shells.length > 1);
  return [...drafts, ...draftOf(formatForm(call, padded, intent) ?? wholeForm(padded, intent), arrays)];
}
