import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./root.mjs";

const PACKAGE_FOLDER = /(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|thirdpartynotices)/i;

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to ship with it.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** The licences of the packages that these files, relative to the checkout, belong to. */
export function licencesOf(inputs) {
  // esbuild lists a module that it left out of a browser bundle as "(disabled):PATH".
  const bundled = inputs.filter((input) => !input.startsWith("(disabled):"));
  const folders = new Set(bundled.flatMap((input) => PACKAGE_FOLDER.exec(input) ?? []));
  const notices = new Set([...folders].map((folder) => noticeOf(join(ROOT, folder))));
  return ["shellbytes bundles the packages below.", ...[...notices].sort()].join(`\n\n${"-".repeat(80)}\n\n`) + "\n";
}
