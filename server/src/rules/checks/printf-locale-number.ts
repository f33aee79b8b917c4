import { blame, shown } from "../evidence/blame";
import { isData } from "../evidence/gaps";
import { eventsOf, type SiteRun, type View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

const SETS_LOCALE = /\b(?:LC_ALL|LC_NUMERIC|LANG)=["']?(?:C\b|POSIX|en_)/;

function check(siteRun: SiteRun, { trace, script }: View): Report | undefined {
  const { run } = siteRun;
  if (run.provider === "builtin" && !trace.dialect.language.features.has("multibyte")) return undefined;
  const found = eventsOf(run, "conversion").find(
    ({ letter, field }) =>
      /[fFeEgG]/.test(letter) &&
      field?.text.some((piece) => (piece.kind === "gap" ? isData(piece) : piece.bytes.includes("."))),
  );
  const text = found?.field?.text;
  if (!found || !text || SETS_LOCALE.test(script.source.text)) return undefined;
  return {
    ...blame(siteRun, found.typed),
    message: (who) =>
      `Where the user's locale has a decimal comma, ${who("reject")} a point in ${shown(text)}. Run printf with LC_ALL=C.`,
  };
}

export const printfLocaleNumber = {
  id: "printf-locale-number",
  summary: "%f reads a decimal point that the user's locale may reject.",
  level: "warning",
  preset: "strict",
  shellcheck: [],
  check: inEachRun(["printf"], check),
} as const satisfies Rule;
