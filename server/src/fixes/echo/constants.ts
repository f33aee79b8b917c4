import { surveyOf } from "../proof/survey";
import { valuesOf } from "../proof/runs";
import { excerpt } from "../titles";
import type { EditedCommand } from "../writing/call";
import type { ValueChunk } from "../writing/chunks";
import { isColour } from "./meaning";

const CONSTANT = /^[A-Z][A-Z\d_]*$/;
const NAMES_DATA =
  /^(?:BASH|GITHUB|CI|SSH|XDG|OCF|DPKG)_|(?:DIR|PATH|FILE|PREFIX|ROOT|NAME|HOME|USER|PWD|SHELL|VERSION|URL|HOST|PORT|ID|REPLY|OPTARG)S?$/;

/** Where a value that is to be printed as it is may be a library's colour or symbol, spelled with escapes: why. */
export function doubtOfConstants(
  { evaluation, site, runs }: EditedCommand,
  values: readonly ValueChunk[],
): string | undefined {
  const { firstSource, assigned, handedOver } = surveyOf(evaluation.script);
  const isForeign = ({ word, part }: ValueChunk): boolean =>
    part.kind === "parameter" &&
    CONSTANT.test(part.name) &&
    !NAMES_DATA.test(part.name) &&
    !assigned.has(part.name) &&
    !handedOver.has(part.name) &&
    !valuesOf(runs, word, part).known &&
    !isColour({ runs }, { word, part });
  const value = firstSource < site.start ? values.find(isForeign) : undefined;
  return value && `a sourced file may spell ${excerpt(value.part)} with escapes, which %s would print as typed`;
}
