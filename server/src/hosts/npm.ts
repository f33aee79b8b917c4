import { findNodeAtLocation, type Node, type ParseError, parseTree } from "jsonc-parser";
import type { Source } from "../bytes/source";
import type { Text } from "../bytes/text";
import type { Fragment, HostLanguage } from "../embedded/fragment";
import { lineEndOf, lineStartOf } from "../syntax/scanning";
import { jsonString } from "./json";
import { literal } from "./values";

function stringsIn(object: Node | undefined): [name: string, value: Node][] {
  return (object?.type === "object" ? (object.children ?? []) : []).flatMap(({ children: [key, value] = [] }) =>
    value?.type === "string" ? [[String(key?.value), value] as [string, Node]] : [],
  );
}

/** What npm tells each script of its package. */
function variablesOf(root: Node): [string, Text][] {
  const own = stringsIn(root).filter(([name]) => name === "name" || name === "version");
  const config = stringsIn(findNodeAtLocation(root, ["config"])).map(
    ([name, node]) => [`config_${name}`, node] as const,
  );
  return [...own, ...config].map(([name, { value }]) => [`npm_package_${name}`, literal(String(value))]);
}

function extract({ text }: Source): Fragment[] {
  const errors: ParseError[] = [];
  const root = parseTree(text.replace(/^\ufeff/, " "), errors);
  if (!root) return [];
  const variables = variablesOf(root);
  return stringsIn(findNodeAtLocation(root, ["scripts"])).flatMap(([name, { offset, length }]): Fragment[] => {
    const isCut = errors.some(
      (error) => lineStartOf(text, offset) <= error.offset && error.offset <= lineEndOf(text, offset),
    );
    // JSON has no comments, so people give theirs a name such as "//".
    if (isCut || /^(?:\/\/|#|_*comment)|[:.-]win(?:32|dows)?$/.test(name)) return [];
    const environment = new Map([...variables, ["npm_lifecycle_event", literal(name)]]);
    const script = jsonString(text, offset, offset + length);
    return [{ script, shell: "sh", reason: "because npm runs scripts with sh", environment }];
  });
}

export const language: HostLanguage = { extract };
