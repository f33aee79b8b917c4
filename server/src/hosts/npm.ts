import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import type { Source } from "../bytes/source";
import type { Fragment, HostLanguage } from "../embedded/fragment";
import { jsonString } from "./json";

const WHOLE_STRING = /^"(?:[^"\\\n]|\\["\\/bfnrtu])*"$/;

function extract({ text }: Source): Fragment[] {
  const root = parseTree(text);
  const scripts = root && findNodeAtLocation(root, ["scripts"]);
  return (scripts?.children ?? []).flatMap(({ children: [, value] = [] }: Node): Fragment[] => {
    if (!value || !WHOLE_STRING.test(text.slice(value.offset, value.offset + value.length))) return [];
    const script = jsonString(text, value.offset, value.offset + value.length);
    return [{ script, shell: "sh", reason: "because npm runs scripts with sh" }];
  });
}

export const language: HostLanguage = { extract };
