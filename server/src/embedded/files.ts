import type { Content, OutputEntry, OutputRequest, OutputView, Shown, Stream } from "../preview/previews";
import type { Container, Section } from "./container";
import { outputOfPart } from "./output";

// The files that the scripts inside a text write, beside those that it writes itself.

const NOWHERE = { start: 0, end: 0 };
const UNSURE = "that command runs once, and nothing else changes the file";

function writersIn({ parts }: Container): Section[] {
  return parts().filter(({ fragment }) => fragment.files !== "elsewhere");
}

export function mergedFiles(container: Container, own: Shown["files"]): Shown["files"] {
  const paths = new Set(own.map(({ path }) => JSON.stringify(path)));
  const inner = writersIn(container).flatMap(({ fragment, answers }) =>
    answers()
      .previews.shown(NOWHERE)
      .files.filter(({ path }) => !paths.has(JSON.stringify(path)))
      .map((file) =>
        fragment.files === "unsure"
          ? { ...file, content: [{ unknown: "what it holds by then" }], caveats: [...file.caveats, UNSURE] }
          : file,
      ),
  );
  return [...own, ...inner];
}

/** Of the last script that writes it. */
export function innerContent(
  container: Container,
  stream: Stream,
  shell?: OutputRequest["shell"],
): Content | undefined {
  const writers = typeof stream === "string" ? [] : writersIn(container);
  return writers.map(({ answers }) => answers().previews.content(stream, shell)).findLast(Boolean);
}

export function innerFileView(container: Container, request: OutputRequest): OutputView | undefined {
  const writers = typeof request.stream === "object" ? writersIn(container) : [];
  return writers.map((part) => outputOfPart(part, { ...request, place: undefined })).findLast(Boolean);
}

export function withInnerFiles(container: Container, outputs: readonly OutputEntry[]): OutputEntry[] {
  const inner = writersIn(container).flatMap((part) => outputOfPart(part, { form: "text" })?.outputs.slice(2) ?? []);
  const titles = new Set(outputs.map(({ title }) => title));
  return [
    ...outputs,
    ...new Map(inner.filter(({ title }) => !titles.has(title)).map((each) => [each.title, each])).values(),
  ];
}
