import type { Source } from "../bytes/source";
import type { HostLanguage } from "../embedded/fragment";
import { readShebang } from "../syntax/shebang";
import { shellOfProgram } from "../syntax/targets";

export { shellOfImage } from "./images";

/** Settings name hosts by these. */
export const HOST_IDS = [
  "docker",
  "make",
  "github",
  "gitlab",
  "compose",
  "kubernetes",
  "cloudbuild",
  "npm",
  "just",
  "markdown",
] as const;

export type HostId = (typeof HOST_IDS)[number];

interface Entry {
  /** The names that editors give to this language and to no other. */
  readonly languages?: readonly string[];
  readonly path?: RegExp;
  /** The program that a shebang names. */
  readonly program?: RegExp;
  /** What a YAML file of any name must all hold. */
  readonly content?: readonly RegExp[];
  readonly load: () => Promise<{ readonly language: HostLanguage }>;
}

const HOSTS: Readonly<Record<HostId, Entry>> = {
  docker: {
    languages: ["dockerfile", "containerfile"],
    path: /(?:^|[/.])(?:docker|container)file(?:\d+|_\w+)?$|(?:^|\/)(?:[Dd]ocker|[Cc]ontainer)file[.-](?!(?:[^/]*\.)?(?:dockerignore|md|txt|rst|html|json|ya?ml|toml|(?:ba)?sh|[cm]?[jt]s|go|py|rb|rs|java|vim|lua|el|xml|svg|png|map|patch|diff|gz|\d)$)[^/]+$/i,
    load: () => import("./docker"),
  },
  make: {
    languages: ["makefile", "make"],
    path: /(?:^|\/)(?:GNUm|[Mm])akefile$|\.(?:mk|MK)$/,
    program: /^g?make$/,
    load: () => import("./make"),
  },
  github: {
    languages: ["github-actions-workflow", "github-actions", "yaml.ghaction"],
    path: /(?:^|\/)(?:\.(?:github|gitea|forgejo)\/workflows\/[^/]+|action)\.ya?ml$/,
    content: [/^["']?on["']?:/m, /^jobs:/m, /^ +runs-on:/m],
    load: () => import("./github"),
  },
  gitlab: {
    languages: ["yaml.gitlab"],
    path: /\.gitlab-ci\.ya?ml$|(?:^|\/)\.gitlab(?:-ci(?:\.d)?|\/ci)\/.+\.ya?ml$/,
    load: () => import("./gitlab"),
  },
  compose: {
    languages: ["dockercompose", "yaml.docker-compose"],
    path: /(?:^|\/)(?:(?:docker|podman)-)?compose(?:[._-][^/]+)?\.ya?ml$/,
    content: [/^services:/m, /^ +(?:image|build):/m, /^ +(?:command|entrypoint|healthcheck):/m],
    load: () => import("./compose"),
  },
  kubernetes: {
    content: [/^(?:- )? *apiVersion:/m, /^(?:- )? *kind:/m, /^ +(?:initC|c)ontainers:/m],
    load: () => import("./kubernetes"),
  },
  cloudbuild: {
    path: /(?:^|[/.])cloudbuild(?:[._-][^/]+)?\.(?:ya?ml|json)$/,
    content: [/^steps:/m, /^[ -]+name:/m, /^[ -]+(?:entrypoint|args):|gcr\.io\//m],
    load: () => import("./cloudbuild"),
  },
  npm: { path: /(?:^|\/)package\.json$/, load: () => import("./npm") },
  just: {
    languages: ["just", "justfile"],
    path: /(?:^|[/.])justfile$|\.just$/i,
    program: /^just$/,
    load: () => import("./just"),
  },
  markdown: { languages: ["markdown"], path: /\.(?:md|markdown)$/i, load: () => import("./markdown") },
};

const YAML = /\.ya?ml$/i;

function hostWith(test: (entry: Entry) => boolean | undefined): HostId | undefined {
  return HOST_IDS.find((id) => test(HOSTS[id]));
}

/** Whether a file of this name may be a host. If not, only its shebang can make it one. */
export function mayBeHost(path: string): boolean {
  return YAML.test(path) || hostWith((entry) => entry.path?.test(path)) !== undefined;
}

/** Which host a file is, by the editor's name for its language, its shebang, its path or its text. No parser is loaded. */
export function hostOf({ text, path = "" }: Source, languageId = ""): HostId | undefined {
  const program = readShebang(text)?.program ?? "";
  if (shellOfProgram(program)) return undefined;
  const isYaml = languageId === "yaml" || YAML.test(path);
  return (
    hostWith((entry) => entry.languages?.includes(languageId)) ??
    hostWith((entry) => entry.program?.test(program)) ??
    hostWith((entry) => entry.path?.test(path)) ??
    hostWith((entry) => isYaml && entry.content?.every((pattern) => pattern.test(text)))
  );
}

/** A host and its parser are loaded on first need, so that a plain script pays for none. */
export async function loadHost(id: HostId): Promise<HostLanguage> {
  return (await HOSTS[id].load()).language;
}
