import type { Source } from "../bytes/source";
import { gap, sameText, type Text } from "../bytes/text";
import { asIs, decoder, type Fragment, type HostLanguage, type Mapped } from "../embedded/fragment";
import { lineEndOf } from "../syntax/scanning";
import { isWindowsImage, shellOfImage } from "./images";
import { systemOfImage } from "./systems";
import { paste, sketchOf, substituted, usedIn, valueOf } from "./values";
import { child, documentsOf, inYaml, listOf, type Yaml } from "./yaml/document";

const NOT_JOBS = /^(?:default|include|stages|variables|workflow|spec|image|services|cache|before_script|after_script)$/;
const INPUT = /\$\[\[.*?\]\]/g;
const POWERSHELL = /\$[Ee]nv:|^(?:Write|Get|Set|New|Invoke|Import|Remove)-[A-Z][a-z]|^\S+\.(?:ps1|bat)\b/m;
/** As GitLab's own limit on `extends` and `!reference`. */
const MAX_DEPTH = 11;
const MAX_LINES = 2000;

/** A job and the ones that it extends, the nearest first; `undefined` for one from another file. */
function lineageOf(root: Yaml, job: Yaml | undefined, found = new Set<Yaml | undefined>()): (Yaml | undefined)[] {
  if (found.has(job)) return [];
  found.add(job);
  const bases = [...listOf(child(job, "extends"))].reverse();
  return [job, ...bases.flatMap(({ text = "" }) => lineageOf(root, child(root, text), found))];
}

/** Follows `!reference [.job, key]`, where it leads to something in this file. */
function referenced(root: Yaml, node: Yaml): Yaml {
  return (node.tag === "!reference" && child(root, ...listOf(node).map(({ text = "" }) => text))) || node;
}

function commandsOf(root: Yaml, node: Yaml | undefined, commands: Yaml[] = [], depth = 0): Yaml[] {
  const list = node && referenced(root, node);
  if (!list || commands.length >= MAX_LINES) return commands;
  if (!list.items || list.tag === "!reference" || depth >= MAX_DEPTH) commands.push(list);
  else for (const item of list.items) commandsOf(root, item, commands, depth + 1);
  return commands;
}

function withInputs(text: Mapped): Mapped {
  return substituted(text, INPUT, asIs, (out, from, to, [typed]) => out.hole(from, to, typed));
}

function variablesOf(root: Yaml, lineage: readonly (Yaml | undefined)[]): Map<string, Text> {
  const inherits = !lineage.includes(undefined) && !lineage.some((job) => child(job, "inherit", "variables"));
  const seen = lineage.includes(undefined) ? lineage.slice(0, lineage.indexOf(undefined)) : lineage;
  const owners = [...(inherits ? [root] : []), ...[...seen].reverse()];
  const declared = new Map(
    owners.flatMap((owner) => listOf(child(owner, "variables")).flatMap((node) => [...referenced(root, node).entries])),
  );
  const rules = [child(root, "workflow"), ...lineage].flatMap((owner) => listOf(child(owner, "rules")));
  const matrices = lineage.flatMap((job) => listOf(child(job, "parallel", "matrix")));
  for (const varying of [...rules.map((rule) => child(rule, "variables")), ...matrices])
    for (const name of varying?.entries.keys() ?? []) declared.delete(name);
  const values = new Map<string, Text>();

  function lookUp(name: string): Text {
    const found = values.get(name);
    const node = declared.get(name);
    // One with a description is asked for when a pipeline is started.
    const text = child(node, "description") ? undefined : (child(node, "value") ?? node)?.read();
    if (found || !text) return found ?? gap(`$${name}`);
    values.set(name, gap(`$${name}`));
    const expanded = substituted(
      withInputs(text),
      /\$(?:\$|(\w+)|\{(\w+)\})/g,
      asIs,
      (out, from, to, [, bare, braced]) => {
        const other = bare ?? braced;
        if (child(node, "expand")?.text === "false") return false;
        return other === undefined ? out.replace(from, to, "$") : paste(out, from, to, lookUp(other));
      },
    );
    if (expanded.text.length < 1e5) values.set(name, valueOf(expanded));
    return lookUp(name);
  }

  return new Map([...declared.keys()].map((name) => [name, lookUp(name)]));
}

/** Commands that one shell runs for one or more jobs. */
interface Run {
  readonly commands: readonly Yaml[];
  readonly jobs: string[];
  readonly shells: Set<string>;
  /** What `sh` is in their images. */
  readonly systems: Set<string | undefined>;
  readonly variables: Map<string, Text>;
  readonly image: string;
}

function runsOf(root: Yaml, name: string, job: Yaml): Run[] {
  const lineage = lineageOf(root, job);
  const takesDefaults = !lineage.includes(undefined) && !lineage.some((each) => child(each, "inherit", "default"));
  const owners = [...lineage, ...(takesDefaults ? [child(root, "default"), root] : [])];
  const setting = (key: string): Yaml | undefined => owners.map((owner) => child(owner, key)).find(Boolean);
  const variables = variablesOf(root, lineage);
  const image = (child(setting("image"), "name") ?? setting("image"))?.text ?? "";
  const commands = (...keys: string[]): Yaml[] => keys.flatMap((key) => commandsOf(root, setting(key)));
  const hook = commandsOf(root, child(setting("hooks"), "pre_get_sources_script"));
  const scripts = [commands("before_script", "script"), commands("after_script"), hook].filter(
    ({ length }) => length > 0,
  );
  const isWindows =
    isWindowsImage(image) ||
    /(?<![a-z])(?:win(?:dows)?|powershell|pwsh|msvc|vs20\d\d)(?![a-z])/i.test(
      `${setting("tags")?.typed ?? ""} ${setting("extends")?.typed ?? ""}`,
    ) ||
    scripts.flat().some(({ text = "" }) => POWERSHELL.test(text) && !/\bwine|pwsh/.test(text));
  if (isWindows || child(job, "trigger")) return [];
  const filled = image.replace(/\$\{?(\w+)\}?/g, (whole, variable: string) =>
    sketchOf(variables.get(variable) ?? gap(whole), (gapName) => gapName),
  );
  // The runner takes bash where the image has it.
  const shell = shellOfImage(filled) === "busybox" && !/(?<![a-z])bash(?![a-z])/.test(filled) ? "busybox" : "bash";
  return scripts.map((each) => ({
    commands: each,
    jobs: [name],
    shells: new Set([shell]),
    systems: new Set([image === "" ? undefined : systemOfImage(filled).shell]),
    variables: new Map(variables),
    image: filled,
  }));
}

function fragmentOf(file: string, { commands, jobs, shells, systems, variables, image }: Run): Fragment {
  const out = decoder(file);
  for (const command of commands) {
    const text = command.read();
    if (text) out.append(withInputs(text));
    else out.hole(command.at, lineEndOf(file, command.at), command.typed.split("\n")[0] ?? "");
    if (!text?.text.endsWith("\n")) out.add("\n");
  }
  const script = out.done();
  const [job = "", ...others] = jobs;
  const whose = others.length > 0 ? `${job} and ${others.length} more` : job;
  return {
    script,
    shell: [...shells].join(),
    reason:
      shells.has("busybox") && others.length === 0
        ? `because ${job} runs in ${image}`
        : `because GitLab's runner uses it for ${whose}`,
    sh: systems.size === 1 ? [...systems][0] : undefined,
    flags: "e",
    options: ["pipefail"],
    environment: variables,
    caveats: usedIn(script.text, variables.keys()).map((name) => `the pipeline and the project do not set ${name}`),
  };
}

/** Jobs with the same commands are one script, with what is true of all of them. */
function grouped(runs: readonly Run[]): Run[] {
  const groups = new Map<string, Run>();
  for (const run of runs) {
    const key = run.commands.map(({ at }) => at).join();
    const group = groups.get(key);
    if (!group) groups.set(key, run);
    group?.jobs.push(...run.jobs);
    for (const shell of run.shells) group?.shells.add(shell);
    for (const system of run.systems) group?.systems.add(system);
    for (const [name, value] of group?.variables ?? []) {
      const other = run.variables.get(name);
      if (!other || !sameText(value, other)) group?.variables.delete(name);
    }
  }
  return [...groups.values()];
}

function runsIn(root: Yaml): Run[] {
  const jobs = [...root.entries].filter(([name, job]) => !NOT_JOBS.test(name) && job.entries.size > 0);
  const isHidden = (name: string): boolean => name.startsWith(".");
  const real = jobs.filter(([name]) => !isHidden(name));
  const runs = real.flatMap(([name, job]) => runsOf(root, name, job));
  // A template that no job here uses is for a job in another file.
  const used = new Set([
    ...runs.flatMap(({ commands }) => commands),
    ...real.flatMap(([, job]) => [...lineageOf(root, job), ...job.entries.values()]),
  ]);
  const templates = jobs
    .filter(([name, job]) => isHidden(name) && !used.has(job) && !used.has(child(job, "script") ?? job))
    .flatMap(([name, job]) => runsOf(root, name, job))
    .filter(({ commands }) => commands.some((command) => !used.has(command)));
  return grouped([...runs, ...templates]);
}

function extract({ text }: Source): Fragment[] {
  return documentsOf(text)
    .flatMap(runsIn)
    .map((run) => fragmentOf(text, run));
}

export const language: HostLanguage = inYaml(extract);
