import type { Source } from "../bytes/source";
import { gap, type Text } from "../bytes/text";
import { asIs, type Fragment, type HostLanguage, type Mapped } from "../embedded/fragment";
import { type Starter, starterOfCommand } from "./starters";
import { type System, systemOfImage } from "./systems";
import { literal, sketchOf, stringOf, substituted, valueOf } from "./values";
import { definerOf } from "./yaml/adding";
import { child, documentsOf, inYaml, listOf, type Yaml } from "./yaml/document";

type Runner = "linux" | "macos" | "windows";
type Variables = ReadonlyMap<string, Text>;

const EXPRESSION = /\$\{\{((?:'[^']*'|[^'}]|\}(?!\}))*)\}\}/g;
const RUNNER_WORDS: Readonly<Record<Runner, RegExp>> = {
  windows: /windows|(?<![a-z])win(?![a-z])/i,
  macos: /mac-?os|darwin|(?<![a-z])(?:mac|osx)(?![a-z])/i,
  linux: /linux|ubuntu/i,
};
const RUNNERS = Object.keys(RUNNER_WORDS) as Runner[];
const POWERSHELL = /\$env:|\b(?:Write|Get|Set|New|Out|Invoke|Remove)-[A-Z][a-z]/;

/** `name` gives the gap for an expression whose value the file does not spell. */
function withExpressions(text: Mapped, variables: Variables, name: (expression: string) => string): Mapped {
  return substituted(text, EXPRESSION, asIs, (out, from, to, [, typed = ""]) => {
    const expression = typed.trim().replace(/\s+/g, " ");
    const quoted = /^'((?:[^']|'')*)'$/.exec(typed.trim())?.[1]?.replaceAll("''", "'");
    const variable = variables.get(/^env\.(\w+)$/.exec(expression)?.[1] ?? "");
    const value = quoted ?? stringOf(variable);
    const behind = variable?.length === 1 ? /^\$\w+(: .*)$/.exec(sketchOf(variable, (each) => each))?.[1] : undefined;
    if (value === undefined) return out.hole(from, to, name(expression) + (behind ?? ""));
    return out.fill(from, to, value, `GitHub pastes \${{ ${expression} }} into the script before the shell reads it.`);
  });
}

/** The variables of an `env` key, over those from further out. */
function withVariables(outer: Variables, env: Yaml | undefined): Map<string, Text> {
  // `env: ${{ matrix.env }}` may set any.
  const variables = new Map(env?.text === undefined ? outer : []);
  for (const [name, node] of env?.entries ?? []) {
    const text = node.read();
    const isWhole = text?.text.replace(EXPRESSION, "x") === "x";
    const label = (expression: string): string => (isWhole ? `$${name}: ${expression}` : expression);
    variables.set(name, text ? valueOf(withExpressions(text, outer, label)) : gap(`$${name}`));
  }
  return variables;
}

function runnerOf(labels: string): Runner {
  return RUNNERS.find((runner) => RUNNER_WORDS[runner].test(labels)) ?? "linux";
}

/** The systems that a job runs on; `undefined` if the file does not say. */
function runnersOf(job: Yaml): Runner[] | undefined {
  const labels = child(job, "runs-on")?.typed;
  if (labels === undefined) return undefined;
  const path = /matrix\.([\w.-]+)/.exec(labels)?.[1]?.split(".");
  if (!path || RUNNERS.some((runner) => RUNNER_WORDS[runner].test(labels)))
    return labels.includes("${{") && runnerOf(labels) === "linux" && !RUNNER_WORDS.linux.test(labels)
      ? undefined
      : [runnerOf(labels)];
  const matrix = child(job, "strategy", "matrix");
  const [key = "", ...inner] = path;
  const values = [...listOf(child(matrix, key)), ...listOf(child(matrix, "include")).map((row) => child(row, key))];
  const found = values.flatMap((value) => child(value, ...inner)?.typed ?? []).filter((text) => !text.includes("${{"));
  return found.length > 0 ? [...new Set(found.map(runnerOf))] : undefined;
}

/** Those that a step's `if` leaves, where it compares with the name of a system. */
function runnersLeftBy(condition: string, runners: readonly Runner[]): Runner[] {
  const tests = condition.split(/&&|\|\|/);
  const names = (runner: Runner, isNegated: boolean): boolean =>
    tests.some((test) => RUNNER_WORDS[runner].test(test) && test.includes("!") === isNegated);
  const wanted = RUNNERS.filter((runner) => names(runner, false));
  return runners.filter((runner) => (wanted.length > 0 ? wanted.includes(runner) : !names(runner, true)));
}

interface Job {
  readonly steps: readonly Yaml[];
  readonly variables: Variables;
  /** From `defaults`. */
  readonly shell: Yaml | undefined;
  readonly runners: readonly Runner[] | undefined;
  readonly container: System | undefined;
}

const ON_RUNNERS: Readonly<Record<string, Readonly<Record<Runner, string>>>> = {
  bash: { linux: "bash", macos: "macos-bash", windows: "bash" },
  sh: { linux: "dash", macos: "macos-sh", windows: "bash-posix" },
};

const SHELL_COMMANDS: ReadonlyMap<string, string> = new Map([
  ["bash", "bash -e -o pipefail"],
  ["sh", "sh -e"],
  ["msys2 {0}", "bash -e -o pipefail"],
]);

function starterOfStep(step: Yaml, job: Job, script: string): Starter | undefined {
  const named = child(step, "shell") ?? job.shell;
  const possible = runnersLeftBy(child(step, "if")?.text ?? "", job.runners ?? RUNNERS);
  const runners = named ? possible : possible.filter((runner) => runner !== "windows");
  if (runners.length === 0 || (!named && possible.includes("windows") && POWERSHELL.test(script))) return undefined;
  const shell = named ? (named.text ?? "") : job.container ? "sh" : "bash -e";
  const command = SHELL_COMMANDS.get(shell) ?? shell;
  if (command.includes("${{")) return undefined;
  const reason = named ? "because the step's shell is set to it" : "because it is GitHub's default";
  const starter = starterOfCommand(command.split(/\s+/), reason, job.container);
  const names = ON_RUNNERS[starter?.shell ?? ""];
  if (!starter || !names || job.container || (!job.runners && runners.length > 1)) return starter;
  const on = (table: typeof names | undefined): string =>
    [
      ...new Set(
        ["linux", "windows", "macos"]
          .flatMap((each) => runners.filter((runner) => runner === each))
          .map((runner) => table?.[runner]),
      ),
    ].join();
  const where = runners.includes("macos") ? ", and the job runs on macOS" : "";
  return { ...starter, shell: on(names), sh: on(ON_RUNNERS.sh), reason: reason + where };
}

function scriptsOfJob(file: string, job: Job): Fragment[] {
  const inherited = new Map(job.variables);
  return job.steps.flatMap((step) => {
    const run = child(step, "run");
    const text = run?.read();
    const environment = withVariables(inherited, child(step, "env"));
    // What a step writes to $GITHUB_ENV holds for the later ones.
    if (/GITHUB_ENV|github\.env\b|exportVariable/i.test(step.typed)) {
      for (const [name] of step.typed.matchAll(/(?<![\w$])\w+(?==|<<|["'],)/g)) inherited.delete(name);
    }
    const starter = text && starterOfStep(step, job, text.text);
    if (!run || !text || !starter || text.text.replace(EXPRESSION, "").includes("${{")) return [];
    const script = withExpressions(text, environment, (expression) => `\${{ ${expression} }}`);
    return [
      {
        ...starter,
        script,
        environment,
        define: definerOf(file, run, child(step, "env")),
        anchor: run.at,
        world: { arguments: { items: [gap("$0")], more: false } },
      },
    ];
  });
}

function jobsOf(root: Yaml): Job[] {
  const variables = withVariables(new Map([["GITHUB_ACTIONS", literal("true")]]), child(root, "env"));
  const jobs = [...(child(root, "jobs")?.entries.values() ?? [])].map((job): Job => {
    const container = child(job, "container");
    return {
      steps: child(job, "steps")?.items ?? [],
      variables: withVariables(withVariables(variables, child(container, "env")), child(job, "env")),
      shell: child(job, "defaults", "run", "shell") ?? child(root, "defaults", "run", "shell"),
      runners: container ? ["linux"] : runnersOf(job),
      container: container && systemOfImage((child(container, "image") ?? container).text),
    };
  });
  // A composite action has no default shell.
  const steps = (child(root, "runs", "steps")?.items ?? []).filter((step) => child(step, "shell"));
  return [...jobs, { steps, variables, shell: undefined, runners: undefined, container: undefined }];
}

function extract({ text }: Source): Fragment[] {
  return documentsOf(text)
    .flatMap(jobsOf)
    .flatMap((job) => scriptsOfJob(text, job));
}

export const language: HostLanguage = inYaml(extract);
