import { type EchoCall, echoCallOf } from "../echo/call";
import { printfCommand } from "../echo/command";
import { formatForm } from "../echo/forms";
import { messageOf, operandsOf } from "../echo/message";
import { intentOf } from "../echo/rewrite";
import { replace } from "../edits";
import type { Edit } from "../fix";
import type { FindingFixer } from "../fixer";
import { refuse, UNPROVEN } from "../refusal";
import { type EditedCommand, formatWordOf, printfCallOf, trialsOf } from "../writing/call";
import { type Chunk, chunksOf, merged, text, valuesIn, wordOf } from "../writing/chunks";
import { checkedEdits } from "../writing/commands";

interface Block {
  readonly edits: readonly Edit[];
  readonly delimiter: string;
}

/** `name=rest` as `name<<DELIMITER` and the rest. */
function opened([first, ...others]: readonly Chunk[]): { chunks: Chunk[]; delimiter: string } {
  const [, name, rest = ""] = /^([\w-]+)=([^]*)$/.exec(first?.kind === "text" ? first.text : "") ?? [];
  if (name === undefined) refuse("its text does not start with a typed name and =");
  const delimiter = `END_OF_${name.toUpperCase().replaceAll("-", "_")}`;
  return { chunks: [text(`${name}<<${delimiter}\\n${rest}`), ...others], delimiter };
}

function inEcho(call: EchoCall): Block {
  const intent = intentOf(call);
  // With `expands`, the format reads the escapes of this text.
  const message = messageOf(operandsOf(call)).map((chunk) =>
    chunk.kind === "text" && !intent.expands ? text(chunk.text.replaceAll("\\", "\\\\")) : chunk,
  );
  const { chunks, delimiter } = opened(message);
  const form = formatForm(call, merged([...chunks, text(`\\n${delimiter}`)]), {
    ...intent,
    expands: true,
    newline: true,
  });
  if (!form) refuse(UNPROVEN);
  return { edits: checkedEdits(call.evaluation, call.site.command, printfCommand(call, form.text).edits), delimiter };
}

function inPrintf(call: EditedCommand): Block {
  const word = formatWordOf(call);
  const format = word && chunksOf(word, "unquoted", call.place);
  const [only] = format ?? [];
  if (!word || !format || valuesIn(format).length > 0 || !/^(?:(?!\\n).)*\\n$/.test(only?.text ?? ""))
    refuse("its format is not one typed line");
  const { chunks, delimiter } = opened(format);
  const edits = [replace(word, call.place.write(wordOf([...chunks, text(`${delimiter}\\n`)])))];
  return trialsOf(call, edits) ? { edits, delimiter } : refuse(UNPROVEN);
}

export const githubBlock: FindingFixer = {
  kind: "finding",
  id: "github-block",
  action: "Write the value as a name<<DELIMITER block",
  answers: ["github-file-format"],
  propose(evaluation, { site }) {
    const echo = site && echoCallOf(evaluation, site);
    const call = echo ?? printfCallOf(evaluation, site);
    // A block that is not closed has no one place for its end.
    if (!call || call.args.some((word) => /^["']?[\w-]+<</.test(word.text))) return undefined;
    const { edits, delimiter } = echo ? inEcho(echo) : inPrintf(call);
    return { title: `Write the value as a block (it may have any lines but ${delimiter})`, keepsBytes: false, edits };
  },
};
