import { appendJoinsLines } from "./checks/append-joins-lines";
import { backticksInMessage } from "./checks/backticks-in-message";
import { base64Wraps } from "./checks/base64-wraps";
import { carriageReturn } from "./checks/carriage-return";
import { echoManglesData } from "./checks/echo-mangles-data";
import { echoNotPortable } from "./checks/echo-not-portable";
import { echoOptionPrinted } from "./checks/echo-option-printed";
import { echoSwallowsArgument } from "./checks/echo-swallows-argument";
import { escapeNotExpanded } from "./checks/escape-not-expanded";
import { expandedTooEarly } from "./checks/expanded-too-early";
import { expressionInQuotes } from "./checks/expression-in-quotes";
import { fallbackDoublesOutput } from "./checks/fallback-doubles-output";
import { githubFileFormat } from "./checks/github-file-format";
import { heredocSpacesNotStripped } from "./checks/heredoc-spaces-not-stripped";
import { heredocUnintendedExpansion } from "./checks/heredoc-unintended-expansion";
import { heredocUnterminated } from "./checks/heredoc-unterminated";
import { invalidJsonOutput } from "./checks/invalid-json-output";
import { invisibleCharacter } from "./checks/invisible-character";
import { literalDelimiter } from "./checks/literal-delimiter";
import { lostInSubshell } from "./checks/lost-in-subshell";
import { messageCaptured } from "./checks/message-captured";
import { newlineCounted } from "./checks/newline-counted";
import { newlineInDigest } from "./checks/newline-in-digest";
import { notAnalysed } from "./checks/not-analysed";
import { nulDropped } from "./checks/nul-dropped";
import { preferPrintf } from "./checks/prefer-printf";
import { printfArgumentCount } from "./checks/printf-argument-count";
import { printfBadFormat } from "./checks/printf-bad-format";
import { printfBadNumber } from "./checks/printf-bad-number";
import { printfDataInFormat } from "./checks/printf-data-in-format";
import { printfLocaleNumber } from "./checks/printf-locale-number";
import { printfNotPortable } from "./checks/printf-not-portable";
import { quotesAreData } from "./checks/quotes-are-data";
import { quotesRemoved } from "./checks/quotes-removed";
import { readAltersInput } from "./checks/read-alters-input";
import { readEndsScript } from "./checks/read-ends-script";
import { singleQuotedExpansion } from "./checks/single-quoted-expansion";
import { substitutionStripsNewline } from "./checks/substitution-strips-newline";
import { sudoRedirect } from "./checks/sudo-redirect";
import { unknownDirective } from "./checks/unknown-directive";
import { unquotedChangesOutput } from "./checks/unquoted-changes-output";
import { unsafeTerminalOutput } from "./checks/unsafe-terminal-output";
import { valueBreaksQuoting } from "./checks/value-breaks-quoting";

export const RULES = [
  echoOptionPrinted,
  echoNotPortable,
  echoSwallowsArgument,
  echoManglesData,
  escapeNotExpanded,
  printfDataInFormat,
  printfArgumentCount,
  printfBadFormat,
  printfNotPortable,
  printfBadNumber,
  substitutionStripsNewline,
  nulDropped,
  literalDelimiter,
  readAltersInput,
  readEndsScript,
  unquotedChangesOutput,
  quotesAreData,
  singleQuotedExpansion,
  newlineInDigest,
  lostInSubshell,
  heredocUnterminated,
  heredocSpacesNotStripped,
  heredocUnintendedExpansion,
  carriageReturn,
  invisibleCharacter,
  preferPrintf,
  unsafeTerminalOutput,
  messageCaptured,
  invalidJsonOutput,
  quotesRemoved,
  valueBreaksQuoting,
  appendJoinsLines,
  githubFileFormat,
  base64Wraps,
  fallbackDoublesOutput,
  newlineCounted,
  backticksInMessage,
  sudoRedirect,
  expandedTooEarly,
  expressionInQuotes,
  printfLocaleNumber,
  notAnalysed,
  unknownDirective,
] as const;

export type RuleId = (typeof RULES)[number]["id"];

export function isRuleId(name: string): name is RuleId {
  return RULES.some((rule) => rule.id === name);
}
