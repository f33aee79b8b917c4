import { encloses } from "../../bytes/source";
import type { Origin } from "../../bytes/text";
import { lineStartOf } from "../../syntax/scanning";
import type { Script } from "../../syntax/tree";
import type { Writer } from "../mapped";

// How code is spelled in each kind of string.

const inSingleQuotes: Writer = (text) => text.replaceAll("'", "'\\''");

/** A backslash before any other character stays as it is, so `\n` need not become `\\n`. */
export const inDoubleQuotes: Writer = (text) => text.replace(/["$`]|\\(?=["$`\\\n]|$)/g, "\\$&");

export const unquoted: Writer = (text) =>
  /^[\w ./:@+=,%-]*$/.test(text)
    ? text
    : { refused: "the code is not in quotes, so the outer shell would read it first" };

export const inVariable: Writer = () => ({ refused: "the code is passed on as a value, which may have other uses" });

function inDocument({ sites, source: { text } }: Script, origin: Origin): Writer {
  const site = sites.findLast((each) => each.kind === "heredoc" && encloses(each.redirect.body, origin));
  const document = site?.kind === "heredoc" ? site.redirect : undefined;
  const tabs = document?.stripsTabs ? /^\t*/.exec(text.slice(lineStartOf(text, origin.start), origin.start))?.[0] : "";
  return (code) =>
    (document?.delimiter.quoted ? code : code.replace(/[$`]|\\(?=[$`\\\n]|$)/g, "\\$&")).replaceAll(
      "\n",
      `\n${tabs ?? ""}`,
    );
}

/** For the place where some bytes were typed; `undefined` if they are not there one for one. */
export function writerAt(script: Script, origin: Origin): Writer | undefined {
  switch (origin.made) {
    case "single-quoted":
      return inSingleQuotes;
    case "double-quoted":
      return inDoubleQuotes;
    case "unquoted":
      return unquoted;
    case "document":
      return inDocument(script, origin);
    default:
      return undefined;
  }
}
