import { echoCallOf } from "../echo/call";
import { meaningOf, mixesMeanings, UNCLEAR } from "../echo/meaning";
import { intentOf, isDisputed, rewriteEcho, sparingData } from "../echo/rewrite";
import type { SiteFixer } from "../fixer";
import { refuseToHideNewline, reasonOf } from "../proof/warnings";
import { refuse } from "../refusal";
import { titledRewrite } from "../titles";

export const echoToPrintf: SiteFixer = {
  kind: "site",
  id: "echo-to-printf",
  action: "Convert to printf",
  answers: ["echo-option-printed", "echo-not-portable", "echo-swallows-argument", "prefer-printf"],
  propose(evaluation, site, _, findings) {
    const call = site.kind === "echo" ? echoCallOf(evaluation, site) : undefined;
    if (!call) return undefined;
    refuseToHideNewline(findings);
    const mangled = findings.find(({ rule }) => rule === "echo-mangles-data");
    if (mangled && !isDisputed(call)) refuse(reasonOf({ kind: "hidden", rule: mangled.rule }));
    const { edits, keepsBytes, changes, unclear } = rewriteEcho(call, mangled ? sparingData(call) : intentOf(call));
    const isUnclear = mangled ? mixesMeanings(call) : !keepsBytes && isDisputed(call) && meaningOf(call) === "unclear";
    const title = titledRewrite("Convert to printf", keepsBytes, changes);
    return { title, keepsBytes, edits, unclear: isUnclear ? UNCLEAR : unclear };
  },
};
