import type { Span } from "../../bytes/source";
import { gapsOf } from "../../bytes/text";
import type { Command } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import { audienceOf, type Reader } from "../evidence/audience";
import { makerOf, newlinePlaceOf, shown } from "../evidence/blame";
import { flat } from "../evidence/flat";
import { hasOption, typedInvocationOf } from "../evidence/invocations";
import type { Outline } from "../evidence/outline";
import type { SiteRun, View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

const DIGEST = /^g?(md5(sum)?|sha\d*(sum)?|b[23]sum|cksum)$/;
const ENCODER = /^g?base(32|64|nc)$/;
const OPENSSL_DIGEST = /^(dgst|md[45]|sha[\d-]*|rmd160|ripemd160)$/;
/** Gaps whose exact bytes do not matter, or to which echo gives back the newline that $(…) took. */
const NOT_A_KEY = /^\$\{?(S?RANDOM|\$)\b|^\$\$|^(\$\(|`) *(date|uuidgen|cat|<)/;

/** Commands that keep their input as a secret, with its newline. `docker login` and `gh secret set` take it off. */
const SECRET_STORE =
  /^(?:gcloud (?:\S+ )?secrets (?:create|versions add) .*--data-file[= ]-|gcloud kms encrypt .*--plaintext-file[= ]-|(?:docker|podman) secret create .*-|(?:kubectl|oc) .*create secret .*--from-file[= ]\S*\/dev\/stdin|(?:vault|bao) (?:kv put|write) .*\w=-|aws (?:secretsmanager|ssm) .*file:\/\/\/dev\/stdin|az keyvault secret set .*\/dev\/stdin|secret-tool store|kubeseal .*--raw|ansible-vault encrypt_string .*--stdin-name)(?: |$)/;

/** A hash that only names something need not equal one that another program makes. */
const A_NAME = /(?:ID|_id|^id)\d*$|(?:^|_)(?:mac|MAC|name|NAME|dir|DIR|target|suffix)$/;

const MAX_SET_UP = 8;

/** What a program does with all the bytes that it reads, if it keeps them in its result. */
function verbOf(reader: Reader): "hashes" | "encodes" | "stores" | undefined {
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

function keepsNewline({ name, args }: Reader): boolean {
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

function check(siteRun: SiteRun, view: View): Report | undefined {
  const { site, run } = siteRun;
  if (site.kind === "heredoc" || (run.destination.kind !== "pipe" && run.destination.kind !== "input"))
    return undefined;
  if (run.output.at(-1)?.origin?.made !== "terminator") return undefined;
  const reader = audienceOf(run.destination, view).readers.find((each) => !keepsNewline(each));
  const verb = reader && verbOf(reader);
  if (!verb) return undefined;
  const bytes = flat(run.output);
  if (bytes.indexOf("\n") !== bytes.length - 1 || bytes.length === 1) return undefined;
  if (gapsOf(run.output).some((gap) => NOT_A_KEY.test(makerOf(gap))) || isOneOfSeveralLines(siteRun, view.outline))
    return undefined;
  const isName = (node: Node): boolean => node.kind === "assignment" && A_NAME.test(node.name);
  return {
    doubtful: verb === "hashes" && view.outline.ancestorsOf(site.command).some(isName),
    span: newlinePlaceOf(site),
    related: [{ span: reader.command, message: `${reader.name} reads it here` }],
    message: (who) => `${who("add")} a newline, so ${reader.name} ${verb} ${shown(run.output)}.`,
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
