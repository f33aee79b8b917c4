import { type Span, textOf } from "../../bytes/source";
import { bytesOf, gapsOf } from "../../bytes/text";
import type { FileDestination } from "../../evaluate/interpreter";
import type { Command, Site } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import { audienceOf, type Recipient } from "../evidence/audience";
import { makerOf, newlinePlaceOf, shownAt } from "../evidence/blame";
import { flat, named } from "../evidence/flat";
import { hasOption, invocationOf, typedInvocationOf } from "../evidence/invocations";
import type { Outline } from "../evidence/outline";
import type { EventOf, SiteRun, View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

const DIGEST = /^g?(md5(sum)?|sha\d*(sum)?|b[23]sum|cksum)$/;
const ENCODER = /^g?base(32|64|nc)$/;
const OPENSSL_DIGEST = /^(dgst|md[45]|sha[\d-]*|rmd160|ripemd160)$/;
/** Gaps whose exact bytes do not matter, or to which echo gives back the newline that $(…) took. */
const NOT_A_KEY = /^\$\{?(S?RANDOM|\$)\b|^\$\$|^(\$\(|`) *(date|uuidgen|cat|<)/;

/** Commands that keep their input as a secret, with its newline. `docker login` and `gh secret set` take it off. */
const SECRET_STORE =
  /^(?:gcloud (?:\S+ )?secrets (?:create|versions add) .*--data-file[= ]-|gcloud kms encrypt .*--plaintext-file[= ]-|(?:docker|podman) secret create .*-|(?:kubectl|oc) .*create secret .*--from-file[= ]\S*\/dev\/stdin|(?:vault|bao) (?:kv put|write) .*\w=-|aws (?:secretsmanager|ssm) .*file:\/\/\/dev\/stdin|az keyvault secret set .*\/dev\/stdin|secret-tool store|vercel env add|kubeseal .*--raw|ansible-vault encrypt_string .*--stdin-name)(?: |$)/;

/** The words of a result that must equal another program's. One that only names something in the script need not. */
const MUST_MATCH =
  /pass|pw|secret|token|(?<![a-z])key|apikey|sig|auth|hmac|user|cred|expect|digest|hash|checksum|mail|salt|cert|payload|body|b64|encoded/i;
/** The ways in which such commands take a secret from a file. */
const FROM_FILE = /^(?:(?:kubectl|oc) .*create secret |gcloud (?:\S+ )?secrets |(?:docker|podman) secret create )/;

const MAX_SET_UP = 8;

/** What a program does with all the bytes that it reads, if it keeps them in its result. */
function verbOf(reader: Recipient): "hashes" | "encodes" | "stores" | undefined {
  const { name, args } = reader;
  if (SECRET_STORE.test([name, ...args].join(" "))) return "stores";
  if (name === "openssl") {
    if (OPENSSL_DIGEST.test(args[0] ?? "")) return "hashes";
    const encodes =
      args[0] === "base64" || (args[0] === "enc" && args.every((arg) => /^(enc|-(base64|[aAe]))$/.test(arg)));
    return encodes && !args.includes("-d") && !args.includes("-in") ? "encodes" : undefined;
  }
  if (name === "jq")
    return hasOption(reader, "s") && args.some((arg) => /^@(uri|base64)$/.test(arg)) ? "encodes" : undefined;
  // An operand other than an option's number is a file, which is read in place of the input.
  if (args.some((arg) => !/^(-|\d+$)/.test(arg))) return undefined;
  if (DIGEST.test(name)) return hasOption(reader, "c", "--check") ? undefined : "hashes";
  if (name === "xxd") return hasOption(reader, "p") && !hasOption(reader, "r") ? "encodes" : undefined;
  return ENCODER.test(name) && !hasOption(reader, "dD", "--decode") && !args.some((arg) => arg.startsWith("--d"))
    ? "encodes"
    : undefined;
}

function keepsNewline({ name, args }: Recipient): boolean {
  if (name === "tr") return !args.some((arg) => /\n|\\n|\\0?12|space|cntrl|^-\w*c/.test(arg));
  return /^(cat|tee|rev|iconv|cut|sed)$/.test(name) && !args.includes("-z");
}

function isSetUp(command: Command): boolean {
  return command.kind === "simple" && /^(|local|declare|shift)$/.test(typedInvocationOf(command).name);
}

/** Whether the site writes one of several lines into the pipe, whose newlines are then part of the data. */
function isOneOfSeveralLines({ site, run: { destination, call } }: SiteRun, outline: Outline): boolean {
  if (destination.kind !== "pipe") return false;
  const pipeline = destination.later[0] && outline.parentOf(destination.later[0]);
  const writesSeveral = (node: Node): boolean =>
    node.kind === "group" || node.kind === "subshell"
      ? node.body.length > MAX_SET_UP || node.body.filter((command) => !isSetUp(command)).length > 1
      : /^(while|for|arithmetic-for)$/.test(node.kind);
  let writer: Span | undefined = site.command;
  for (let caller = call; writer; writer = caller?.at, caller = caller?.caller) {
    for (const node of outline.ancestorsOf(writer)) {
      if (node === pipeline) return false;
      if (node.kind === "function") break;
      if (writesSeveral(node)) return true;
    }
  }
  return false;
}

const storesByView = new WeakMap<View, readonly EventOf<"command">[]>();

/** The commands that make a secret of a file. */
function storesIn(view: View): readonly EventOf<"command">[] {
  const stores =
    storesByView.get(view) ??
    view.happenings("command").flatMap(({ event }) => {
      if (!event.fields.some(({ text }) => bytesOf(text)?.startsWith("secret"))) return [];
      const { name, args } = invocationOf(event.fields);
      return FROM_FILE.test([name, ...args].join(" ")) && !args.some((arg) => arg.includes("env-file")) ? [event] : [];
    });
  storesByView.set(view, stores);
  return stores;
}

/** The one of them that takes a file which the site alone has written. */
function storeOf({ path, append }: FileDestination, site: Site, view: View): Recipient | undefined {
  if (append) return undefined;
  const name = named(path);
  const found = storesIn(view).find(({ fields }) => fields.some(({ text }) => `=${named(text)}`.endsWith(`=${name}`)));
  if (!found) return undefined;
  const isWrittenOnce = view
    .happenings("write")
    .every(({ event }) => event.command === site.command || named(event.file.path) !== name);
  return isWrittenOnce ? { ...invocationOf(found.fields), command: found.at, stage: found.at } : undefined;
}

/** Whether the result stays in a variable, and nothing says that it is compared with one from elsewhere. */
function isOnlyAName({ site, run }: SiteRun, reader: Recipient, view: View): boolean {
  if (reader.name === "cksum") return true;
  if (gapsOf(run.output).length === 0) return false;
  const around = view.outline.ancestorsOf(site.command);
  const isStepOutput = (node: Node): boolean =>
    node.kind === "simple" && /GITHUB_(?:OUTPUT|ENV)|::set-output/.test(textOf(node));
  const holder = around.find((node) => node.kind === "assignment" || (DIGEST.test(reader.name) && isStepOutput(node)));
  // The name of a step's output is often that of a cache's key.
  return holder !== undefined && !MUST_MATCH.test(textOf(holder.kind === "assignment" ? holder : site));
}

function check(siteRun: SiteRun, view: View): Report | undefined {
  const { site, run } = siteRun;
  const { destination } = run;
  if (site.kind === "heredoc" || !/^(?:pipe|input|file)$/.test(destination.kind)) return undefined;
  if (run.output.at(-1)?.origin?.made !== "terminator") return undefined;
  const store = destination.kind === "file" ? storeOf(destination, site, view) : undefined;
  const reader = store ?? audienceOf(destination, view).readers.find((each) => !keepsNewline(each));
  const verb = store ? "stores" : reader && verbOf(reader);
  if (!reader || !verb) return undefined;
  const bytes = flat(run.output);
  if (bytes.indexOf("\n") !== bytes.length - 1 || bytes.length === 1) return undefined;
  if (gapsOf(run.output).some((gap) => NOT_A_KEY.test(makerOf(gap))) || isOneOfSeveralLines(siteRun, view.outline))
    return undefined;
  return {
    doubtful: verb !== "stores" && isOnlyAName(siteRun, reader, view),
    span: newlinePlaceOf(site),
    related: [{ span: reader.command, message: `${reader.name} reads it here` }],
    message: (who) => `${who("add")} a newline, so ${reader.name} ${verb} ${shownAt(run.output, bytes.length)}.`,
  };
}

export const newlineInDigest = {
  id: "newline-in-digest",
  summary: "The newline of echo or <<< gets hashed, encoded or stored in a secret.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: inEachRun(["echo", "print", "herestring"], check),
} as const satisfies Rule;
