import { type Chunk, valuesIn } from "../writing/chunks";
import { MAX_FORMAT_VALUES } from "../writing/quoting";
import { refuse } from "../refusal";
import { separatorAt } from "../proof/surroundings";
import { excerpt } from "../titles";
import type { EchoCall } from "./call";
import { printfCommand, type Replacement } from "./command";
import { endsInLineEnd, type Form, formatForm, type Plan, wordsForm } from "./forms";
import { mayVanish, messageOf, type Operand, operandsOf } from "./message";
import { type Risk, riskOf, risksOf } from "./risks";

export interface Draft extends Replacement {
  readonly risks: readonly Risk[];
}

export interface Intent extends Plan {
  /** An unquoted `\n`, which the shell reduces to `n`, is taken for the escape. */
  readonly restoresBackslashes?: boolean;
  /** Values must not share a `%b` with the text around them. */
  readonly needsFormat?: boolean;
}

/** A message that was continued over lines stays so, if one line would be longer than this. */
const MAX_JOINED_LENGTH = 80;

/** In a format, this text would need its `%` or `\` doubled, a `--` before it, would span lines, or has too many values. */
function readsBetterWhole(message: readonly Chunk[], plan: Plan): boolean {
  const texts = message.map((chunk) => (chunk.kind === "text" ? chunk.text : "")).join("");
  const values = valuesIn(message);
  const isCrowded = values.length > MAX_FORMAT_VALUES;
  if (isCrowded && plan.expands && !plan.respells && values.every((value) => plan.letterOf(value) === "b")) return true;
  if ((plan.expands && texts.includes("\\")) || values.some((value) => plan.letterOf(value) === "b")) return false;
  const startsWithDash = message[0]?.kind === "text" && texts.startsWith("-");
  return isCrowded || startsWithDash || /[\\\n]/.test(texts) || (values.length === 0 && texts.includes("%"));
}

function formsOf(call: EchoCall, operands: readonly Operand[], plan: Intent): Form[] {
  const message = messageOf(operands);
  const formatted = formatForm(call, message, plan);
  if (operands.length === 0 || plan.needsFormat) return formatted && !operands.some(endsInLineEnd) ? [formatted] : [];
  const oneLine = wordsForm(call, operands, plan, false);
  const isContinued = operands.some(({ wraps, word }) => wraps || word.text.includes("\\\n"));
  const isLong = isContinued && oneLine.text.length > MAX_JOINED_LENGTH;
  const whole = isLong ? wordsForm(call, operands, plan, true) : oneLine;
  if (!formatted || operands.some(endsInLineEnd)) return [whole];
  const spellsNewlines = operands.some(({ word }) => word.text.startsWith("$'") && !word.text.includes("\n"));
  const isWholeFirst = (readsBetterWhole(message, plan) && !spellsNewlines) || (isLong && whole.text.startsWith("'%s"));
  return isWholeFirst ? [whole, formatted] : [formatted, whole];
}

/** The ways to write an echo as printf, the most readable first. */
export function draftsOf(call: EchoCall, intent: Intent): Draft[] {
  const operands = operandsOf(call, intent.restoresBackslashes);
  const list = valuesIn(messageOf(operands)).find(({ joined }) => joined);
  if (list && separatorAt(call.evaluation, call.site) === "other")
    refuse(`IFS does not start with a space here, so printf cannot join ${excerpt(list.part)} as echo does`);

  const globs = operands.filter(({ mayGlob }) => mayGlob).map(({ word }) => riskOf(call, "glob", { word, part: word }));
  const vanishing = operands.length > 1 ? operands.filter(mayVanish).flatMap(({ chunks }) => valuesIn(chunks)) : [];
  const risks = [...globs, ...vanishing.map((value) => riskOf(call, "vanishing", value))];
  return formsOf(call, operands, intent).map((form) => ({
    ...printfCommand(call, form.text),
    risks: [...risksOf(call, form), ...risks],
  }));
}
