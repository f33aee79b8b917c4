import { echoCallOf } from "../echo/call";
import { intentOf, rewriteEcho } from "../echo/rewrite";
import type { SiteFixer } from "../fixer";
import { titledRewrite } from "../titles";

export const echoToPrintf: SiteFixer = {
  kind: "site",
  id: "echo-to-printf",
  action: "Convert to printf",
  answers: ["echo-option-printed", "echo-not-portable", "echo-swallows-argument", "prefer-printf"],
  propose(evaluation, site) {
    const call = echoCallOf(evaluation, site);
    const rewrite = call && rewriteEcho(call, intentOf(call));
    if (!rewrite) return undefined;
    const { edits, keepsBytes, changes } = rewrite;
    return { title: titledRewrite("Convert to printf", keepsBytes, changes), keepsBytes, edits };
  },
};
