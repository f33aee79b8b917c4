import { type Analysis, type Left, type Selection, type Source, textOf } from "../analysis";

// What a report must own up to, or "there is none" would be untrue. The browser's server uses this file too.

/** To a shell, and so to the analysis, such a file is a single line. */
export function whyOneLine({ text }: Source): string | undefined {
  return !text.includes("\n") && text.trimEnd().includes("\r")
    ? "its lines end in CR alone; save it with LF line ends"
    : undefined;
}

/** Those that a conversion has left, and each `echo` in text that could not be read, in order. */
export function echoesLeft({ problems }: Analysis, left: readonly Left[], selection?: Selection): Left[] {
  const unread = problems.flatMap((problem) =>
    Array.from(textOf(problem).matchAll(/(?<![\w$.-])echo(?![\w=.-])/g), ({ index }) => ({
      start: problem.start + index,
      end: problem.start + index + "echo".length,
      reason: `its statement cannot be read: ${problem.message}`,
    })),
  );
  const isNew = ({ start, end }: Left): boolean =>
    (!selection || (selection.start < end && start < selection.end)) &&
    !left.some((each) => each.start <= start && start < each.end);
  return [...left, ...unread.filter(isNew)].sort((a, b) => a.start - b.start);
}
