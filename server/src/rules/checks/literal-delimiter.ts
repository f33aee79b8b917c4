import { alternativesOf } from "../../bytes/join";
import type { Text } from "../../bytes/text";
import type { Field } from "../../bytes/field";
import { blameIn, originOf, shown } from "../evidence/blame";
import { flat, slicerOf } from "../evidence/flat";
import type { EventOf, View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

const ESCAPE = /\\(?:[ntr]|0\d{0,3}|x[\da-fA-F]{1,2})/;

/** An escape that is two or more characters of the value, or a letter whose backslash the shell removed. */
function escapeIn(value: Text): Text | undefined {
  for (const text of alternativesOf(value)) {
    const match = ESCAPE.exec(flat(text));
    if (match) return slicerOf(text)(match.index, match.index + match[0].length);
    const letter = text.find((piece) => piece.origin?.made === "backslashed" && /^[ntr0]$/.test(flat([piece])));
    if (letter) return [letter];
  }
  return undefined;
}

function delimiterOf({ fields }: EventOf<"command">): Field | undefined {
  return fields.find((_, index) => /^-t?d$/.test(flat(fields[index - 1]?.text ?? [])));
}

function* check(view: View): Iterable<Report> {
  for (const { event, command, call } of view.happenings("assignment").filter(({ event }) => event.name === "IFS")) {
    const escape = escapeIn(event.value);
    if (!escape) continue;
    const at = [...new Set(flat(escape))].map((character) => shown(character)).join(" and ");
    yield {
      ...blameIn(event.at, escape, call),
      command,
      // Saving and restoring IFS assigns the same characters again.
      oncePer: originOf(escape),
      message: (who) => `IFS holds ${shown(event.value)}, so ${who("split")} at every ${at}.`,
    };
  }
  const delimited = [
    ...view.happenings("read").map(({ event, call }) => ({ command: event.at, field: event.delimiter, call })),
    ...["mapfile", "readarray"]
      .flatMap(view.callsOf)
      .map(({ event, call }) => ({ command: event.at, field: delimiterOf(event), call })),
  ];
  for (const { command, field, call } of delimited) {
    const escape = field && escapeIn(field.text);
    if (!escape) continue;
    yield {
      ...blameIn(field.word, escape, call),
      command,
      message: (who) =>
        `-d gets ${shown(field.text)}, so ${who("stop")} reading at ${shown(flat(field.text).charAt(0))}.`,
    };
  }
}

export const literalDelimiter = {
  id: "literal-delimiter",
  summary: "IFS or read -d gets a backslash and a letter, not the character that they spell.",
  level: "warning",
  preset: "default",
  shellcheck: [2141],
  check: inEachShell(check),
} as const satisfies Rule;
