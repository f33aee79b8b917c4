import type * as Bash from "unbash";
import type { TextFrame } from "./frame";
import { bareText } from "./lookalikes";
import { QUOTING } from "./quoting";
import { fault, isTooDeep, type Reading } from "./reading";
import { skipBlanks } from "./scanning";
import type { Condition, Word } from "./tree";
import { readWord } from "./words";

function lowerOperand(reading: Reading, frame: TextFrame, node: Bash.Word, role: "text" | "pattern" | "regex"): Word {
  const word = readWord(reading, frame, node.pos, node.end, QUOTING.word, node);
  const bare = bareText(word);
  // unbash takes any token for an operand.
  if (node.text === "" || node.text === "]]" || (role !== "regex" && /^[(]|^[^(]*[)<>&|;\n]/.test(bare))) {
    fault(reading, frame, node.pos, "expected an operand in '[['");
  } else if (role === "regex") {
    if (/[<>&;\s]/.test(bare) || /^[^(]*\||\|[^)]*$|\)[^(]*\|/.test(bare.slice(0, 1000)))
      reading.features.add("bare-regex");
  } else if (bare.includes("(")) reading.features.add(role === "pattern" ? "conditional-extglob" : "extglob");
  if (role === "text" && /\$\w+\[/.test(word.text)) reading.features.add("subscript-in-conditional");
  if (bare.endsWith("}") && !bare.includes("{")) reading.features.add("unpaired-brace");
  return word;
}

/** Bash allows a newline before a term and after one, but not inside it. */
function checkSameLine(reading: Reading, frame: TextFrame, from: number, to: number): void {
  if (/(?<!\\)\n/.test(frame.text.slice(from, to))) fault(reading, frame, from, "unexpected newline in '[['");
}

function lowerUnary(reading: Reading, frame: TextFrame, node: Bash.TestUnaryExpression): Condition {
  const { operator, operand } = node;
  if (operator === "-v" || operator === "-R") reading.features.add("variable-test");
  if (operand.pos === node.pos) {
    const next = skipBlanks(frame.text, node.end);
    if (/[\n#]/.test(frame.text.charAt(next))) fault(reading, frame, next, "unexpected newline in '[['");
    if (operand.text.startsWith("-")) reading.features.add("deferred-error");
  } else checkSameLine(reading, frame, node.pos, operand.pos);
  return { kind: "unary", operator, operand: lowerOperand(reading, frame, operand, "text") };
}

export function lowerCondition(reading: Reading, frame: TextFrame, node: Bash.TestExpression): Condition {
  switch (node.type) {
    case "TestUnary":
      return lowerUnary(reading, frame, node);
    case "TestBinary": {
      const { operator } = node;
      checkSameLine(reading, frame, node.left.end, node.right.pos);
      const left = lowerOperand(reading, frame, node.left, "text");
      const role = operator === "=~" ? "regex" : operator.endsWith("=") ? "pattern" : "text";
      return { kind: "binary", operator, left, right: lowerOperand(reading, frame, node.right, role) };
    }
    case "TestLogical": {
      const operands = node.operands.map((operand) => lowerCondition(reading, frame, operand));
      return { kind: node.operator === "&&" ? "and" : "or", operands };
    }
    case "TestNot": {
      const operand = lowerCondition(reading, frame, node.operand);
      if (node.negations.length > 1) reading.features.add("odd-prefix");
      return node.negations.length % 2 === 1 ? { kind: "not", operand } : operand;
    }
    case "TestGroup": {
      if (isTooDeep(reading, frame, node.pos)) return { kind: "and", operands: [] };
      reading.depth++;
      const condition = lowerCondition(reading, frame, node.expression);
      reading.depth--;
      return condition;
    }
  }
}
