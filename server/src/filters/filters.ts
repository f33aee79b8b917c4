import type { Bytes } from "../bytes/encoding";
import type { Text } from "../bytes/text";
import { appletAgrees } from "./applets";
import { base64 } from "./base64";
import { cat } from "./cat";
import { cut } from "./cut";
import { shasum, SUMS } from "./digest";
import { expr } from "./expr";
import type { Filter, FilterContext, Filtered } from "./filter";
import { grep } from "./grep";
import { head } from "./head";
import { hexdump } from "./hexdump";
import { od } from "./od";
import { basename, dirname } from "./paths";
import { perl } from "./perl";
import { rev } from "./rev";
import { sed } from "./sed";
import { seq } from "./seq";
import { sort } from "./sort";
import { tac } from "./tac";
import { tail } from "./tail";
import { tee } from "./tee";
import { tr } from "./tr";
import { uniq } from "./uniq";
import { wc } from "./wc";
import { xargs } from "./xargs";
import { xxd } from "./xxd";

export type { FilterContext, Filtered };

const FILTERS = new Map<string, Filter>([
  ...SUMS,
  ...Object.entries({
    base64,
    basename,
    cat,
    cut,
    dirname,
    expr,
    grep,
    head,
    hexdump,
    od,
    perl,
    rev,
    sed,
    seq,
    shasum,
    sort,
    tac,
    tail,
    tee,
    tr,
    uniq,
    wc,
    xargs,
    xxd,
  }),
]);

export function isFilter(name: string): boolean {
  return FILTERS.has(name);
}

/** What a program writes for this input; `undefined` if that is not modelled. */
export function runFilter(
  name: string,
  args: readonly Bytes[],
  input: Text,
  context: FilterContext,
): Filtered | undefined {
  if (context.applets && !appletAgrees(name, args, input)) return undefined;
  const result = FILTERS.get(name)?.(args, input, context);
  return context.gnu || result?.note === undefined ? result : undefined;
}
