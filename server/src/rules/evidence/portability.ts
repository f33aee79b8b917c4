import { encloses } from "../../bytes/source";
import type { Command } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import type { SiteRun, View } from "../review";
import { conditionsAround } from "./conditions";
import { hasOption, typedInvocationOf } from "./invocations";
import { audienceOf } from "./audience";

/** A question about which shell or which echo this is. */
const ASKS_FOR_SHELL =
  /\b(BASH|ZSH|KSH)_VERS|\$\{?BASH\b|(`|\$\()\s?(echo|printf) +(-[nev](?! "?\$)|["']?\w*\\)|\bprintf -v\b|\becho -[ne][^|$\n]{0,20}\| *grep/;
const MAX_STATEMENT = 300;

/** Whether a node compares what the probe printed, at once or in the next statement. */
function isTest(node: Node, probe: Command): boolean {
  if (node.kind === "assignment") {
    const next = node.source.text.slice(node.end, node.end + MAX_STATEMENT);
    return /^[\s;]+(?:case|(?:if )?(?:\[\[?|test)) "?[xX.]?\$\{?(\w+)/.exec(next)?.[1] === node.name;
  }
  if (node.kind === "case") return encloses(node.word, probe);
  return node.kind === "conditional" || (node.kind === "simple" && /^(\[|test)$/.test(typedInvocationOf(node).name));
}

/** Whether the script tries out its shell with this site, or runs it only after asking which shell it has. */
export function isShellAware({ site, run }: SiteRun, view: View): boolean {
  if (conditionsAround(site.command, view).some((condition) => ASKS_FOR_SHELL.test(condition))) return true;
  if (run.fields.some(({ text }) => text.some((piece) => piece.via))) return false;
  const { end, readers } = audienceOf(run.destination, view);
  if (end.kind === "discarded" || readers.some((reader) => reader.name === "grep" && hasOption(reader, "q")))
    return true;
  return (
    end.kind === "substitution" && view.outline.ancestorsOf(site.command).some((node) => isTest(node, site.command))
  );
}
