import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { positionAt } from "../bytes/source";
import { SHELL_NAMES } from "../dialects/dialect";
import { shellsNamed } from "../syntax/targets";
import { isRuleId, RULES } from "./catalogue";
import { nearest } from "./nearest";
import { type Level, LEVELS, type Preset, PRESETS } from "./levels";

export const PROJECT_FILE_NAME = ".shellbytes.json";

/** The keys of `hosts`. A test holds them to `HOST_IDS`, which rules cannot import. */
const HOSTS = "docker make github gitlab compose kubernetes cloudbuild npm just markdown".split(" ");

/** A mistake in the project file, between two UTF-16 offsets of its text. */
export interface ProjectProblem {
  /** Names the key, or the line of a syntax error. */
  readonly message: string;
  readonly start: number;
  readonly end: number;
}

/** What is valid in a `.shellbytes.json`, and what is not. */
export interface ProjectFile {
  readonly preset: Preset | undefined;
  readonly rules: Readonly<Record<string, Level>>;
  /** The shell of a script that does not name its own: `TargetSettings.defaultShell`. */
  readonly shell: string | undefined;
  /** Globs, relative to the file's folder. */
  readonly exclude: readonly string[];
  /** `false` for a kind of file whose shell is not read: `Settings.hosts`. */
  readonly hosts: Readonly<Record<string, boolean>>;
  readonly problems: readonly ProjectProblem[];
}

interface Draft {
  preset: Preset | undefined;
  shell: string | undefined;
  readonly rules: Record<string, Level>;
  readonly exclude: string[];
  readonly hosts: Record<string, boolean>;
  readonly problems: ProjectProblem[];
}

/** Quotes a name from the file in ASCII, so that it cannot reach a terminal as a control sequence. */
function quoted(name: string): string {
  return JSON.stringify(name.slice(0, 80)).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function didYouMean(name: string, choices: readonly string[]): string {
  const meant = nearest(name, choices);
  return meant ? ` (did you mean ${quoted(meant)}?)` : "";
}

function complain(draft: Draft, node: Node, message: string): void {
  draft.problems.push({ message, start: node.offset, end: node.offset + node.length });
}

function stringOf(node: Node): string | undefined {
  return typeof node.value === "string" ? node.value : undefined;
}

/** A property with no value is left out: the syntax error has been reported. */
function propertiesOf(object: Node): { name: string; key: Node; value: Node }[] {
  return (object.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    key && value ? [{ name: stringOf(key) ?? "", key, value }] : [],
  );
}

function oneOf<Choice extends string>(
  choices: readonly Choice[],
  key: string,
  node: Node,
  draft: Draft,
): Choice | undefined {
  const choice = choices.find((each) => each === node.value);
  if (!choice) complain(draft, node, `${quoted(key)} must be one of ${choices.map(quoted).join(", ")}`);
  return choice;
}

function readPreset(node: Node, draft: Draft): void {
  draft.preset = oneOf(PRESETS, "preset", node, draft);
}

function readRules(node: Node, draft: Draft): void {
  if (node.type !== "object") return complain(draft, node, '"rules" must be an object of rule ids and levels');
  for (const { name, key, value } of propertiesOf(node)) {
    if (!isRuleId(name)) {
      complain(
        draft,
        key,
        `${quoted(`rules.${name}`)} is not a rule${didYouMean(
          name,
          RULES.map(({ id }) => id),
        )}`,
      );
      continue;
    }
    const level = oneOf(LEVELS, `rules.${name}`, value, draft);
    if (level) draft.rules[name] = level;
  }
}

function readShell(node: Node, draft: Draft): void {
  const shell = stringOf(node);
  if (shell && shellsNamed(shell)) draft.shell = shell;
  else complain(draft, node, `"shell" must be one of sh, ${SHELL_NAMES.join(", ")}, or several with commas between`);
}

function readExclude(node: Node, draft: Draft): void {
  if (node.type !== "array") return complain(draft, node, '"exclude" must be a list of globs');
  node.children?.forEach((child, index) => {
    const glob = stringOf(child);
    if (glob) draft.exclude.push(glob);
    else complain(draft, child, `"exclude[${index}]" must be a glob, in quotes`);
  });
}

function readHosts(node: Node, draft: Draft): void {
  if (node.type !== "object") return complain(draft, node, '"hosts" must be an object, such as { "make": false }');
  for (const { name, key, value } of propertiesOf(node)) {
    const path = quoted(`hosts.${name}`);
    if (!HOSTS.includes(name))
      complain(draft, key, `${path} is not a host${didYouMean(name, HOSTS)}; the hosts are ${HOSTS.join(", ")}`);
    else if (value.type === "boolean") draft.hosts[name] = value.value === true;
    else complain(draft, value, `${path} must be true or false`);
  }
}

function readSchema(node: Node, draft: Draft): void {
  if (node.type !== "string") complain(draft, node, '"$schema" must be a string');
}

const READERS: ReadonlyMap<string, (value: Node, draft: Draft) => void> = new Map([
  ["$schema", readSchema],
  ["preset", readPreset],
  ["rules", readRules],
  ["shell", readShell],
  ["exclude", readExclude],
  ["hosts", readHosts],
]);

function readJson(text: string, draft: Draft): Node | undefined {
  const errors: ParseError[] = [];
  try {
    // A blank in place of the byte-order mark keeps the offsets.
    const root = parseTree(text.replace(/^\ufeff/, " "), errors, { allowTrailingComma: true, allowEmptyContent: true });
    // Later errors mostly follow from the first.
    for (const { error, offset, length } of errors.slice(0, 1)) {
      const cause = printParseErrorCode(error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
      const message = `line ${positionAt({ text }, offset).line + 1} is not valid JSON: ${cause}`;
      draft.problems.push({ message, start: offset, end: offset + length });
    }
    return root;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    draft.problems.push({ message: "the JSON is nested too deeply", start: 0, end: 0 });
    return undefined;
  }
}

function newDraft(): Draft {
  return { preset: undefined, shell: undefined, rules: {}, exclude: [], hosts: {}, problems: [] };
}

/** A project file that is there, and could not be read. */
export function unreadableProjectFile(cause: string): ProjectFile {
  return { ...newDraft(), problems: [{ message: cause, start: 0, end: 0 }] };
}

/** Whatever is valid applies, also beside a mistake. `text` is the file's bytes read as UTF-8, whatever they are. */
export function parseProjectFile(text: string): ProjectFile {
  // In UTF-16 and UTF-32, each ASCII character has a NUL beside it.
  if (text.slice(0, 8).includes("\0")) {
    const encoding = text.slice(0, 12).includes("\0\0\0") ? "UTF-32" : "UTF-16";
    return unreadableProjectFile(`it is saved as ${encoding}; save it as UTF-8`);
  }
  const draft = newDraft();
  const root = readJson(text, draft);
  if (root?.type !== "object") {
    if (root) complain(draft, root, 'the file must hold an object, such as { "preset": "strict" }');
    return draft;
  }
  const keys = [...READERS.keys()];
  for (const { name, key, value } of propertiesOf(root)) {
    const read = READERS.get(name);
    if (read) read(value, draft);
    else complain(draft, key, `${quoted(name)} is not a key${didYouMean(name, keys)}; the keys are ${keys.join(", ")}`);
  }
  return draft;
}

/** Why no script under this file is fixed in bulk or on saving: a mistake may have lost the setting that protects it. */
export function whyNotFixed(file: ProjectFile | undefined): string | undefined {
  const [problem] = file?.problems ?? [];
  return problem && `its project file has a mistake: ${problem.message}`;
}
