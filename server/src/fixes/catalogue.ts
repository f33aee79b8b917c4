import type { Fixer } from "./fixer";
import { base64OneLine } from "./rewrites/base64-one-line";
import { correctDirective } from "./rewrites/correct-directive";
import { countLines } from "./rewrites/count-lines";
import { dropFinalNewline } from "./rewrites/drop-final-newline";
import { echoToPrintf } from "./rewrites/echo-to-printf";
import { echoesToHeredoc } from "./rewrites/echoes-to-heredoc";
import { endTheLine } from "./rewrites/end-the-line";
import { escapeExpansion } from "./rewrites/escape-expansion";
import { escapeQuotes } from "./rewrites/escape-quotes";
import { expandEscapes } from "./rewrites/expand-escapes";
import { expandVariable } from "./rewrites/expand-variable";
import { expressionToVariable } from "./rewrites/expression-to-variable";
import { githubBlock } from "./rewrites/github-block";
import { heredocClose } from "./rewrites/heredoc-close";
import { heredocIndent } from "./rewrites/heredoc-indent";
import { heredocKeepNewline } from "./rewrites/heredoc-keep-newline";
import { heredocQuote } from "./rewrites/heredoc-quote";
import { heredocToPrintf } from "./rewrites/heredoc-to-printf";
import { heredocTrimIndent } from "./rewrites/heredoc-trim-indent";
import { heredocTrimNewline } from "./rewrites/heredoc-trim-newline";
import { keepBackslashes } from "./rewrites/keep-backslashes";
import { keepDataBackslashes } from "./rewrites/keep-data-backslashes";
import { keepFinalNewlines } from "./rewrites/keep-final-newlines";
import { messageToStderr } from "./rewrites/message-to-stderr";
import { pipeToRedirect } from "./rewrites/pipe-to-redirect";
import { printfCLocale } from "./rewrites/printf-c-locale";
import { printfDecimal } from "./rewrites/printf-decimal";
import { printfEndOptions } from "./rewrites/printf-end-options";
import { printfEscapePercent } from "./rewrites/printf-escape-percent";
import { printfMoveData } from "./rewrites/printf-move-data";
import { printfPortableEscapes } from "./rewrites/printf-portable-escapes";
import { quoteExpansion } from "./rewrites/quote-expansion";
import { readAllowEnd } from "./rewrites/read-allow-end";
import { readLastLine } from "./rewrites/read-last-line";
import { readRaw } from "./rewrites/read-raw";
import { realDelimiter } from "./rewrites/real-delimiter";
import { removeCarriageReturns } from "./rewrites/remove-carriage-returns";
import { replaceInvisible } from "./rewrites/replace-invisible";
import { silenceFallback } from "./rewrites/silence-fallback";
import { sudoTee } from "./rewrites/sudo-tee";

/** Of the fixes that answer a finding, the first here is preferred. */
export const FIXERS: readonly Fixer[] = [
  echoToPrintf,
  expandEscapes,
  keepDataBackslashes,
  keepBackslashes,
  printfMoveData,
  printfEndOptions,
  printfEscapePercent,
  printfPortableEscapes,
  printfDecimal,
  quoteExpansion,
  expandVariable,
  dropFinalNewline,
  heredocClose,
  heredocQuote,
  escapeExpansion,
  heredocTrimIndent,
  heredocIndent,
  heredocTrimNewline,
  heredocKeepNewline,
  heredocToPrintf,
  echoesToHeredoc,
  keepFinalNewlines,
  realDelimiter,
  readRaw,
  readLastLine,
  readAllowEnd,
  pipeToRedirect,
  removeCarriageReturns,
  replaceInvisible,
  escapeQuotes,
  messageToStderr,
  endTheLine,
  githubBlock,
  base64OneLine,
  silenceFallback,
  countLines,
  sudoTee,
  printfCLocale,
  expressionToVariable,
  correctDirective,
];
