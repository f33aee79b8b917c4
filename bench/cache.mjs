// The peers and the real scripts, fetched once into the user's cache. The scripts are read, never run.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "../scripts/root.mjs";
import { isOnPath, run } from "../scripts/programs.mjs";

export const BASH_LANGUAGE_SERVER = "bash-language-server@5.8.1";

/** The folder gets its name only when it is whole, so a broken download is tried again. */
function cached(name, fill) {
  const folder = join(CACHE, "bench", name);
  if (existsSync(folder)) return folder;
  console.error(`Fetching ${name} into ${folder}`);
  mkdirSync(join(CACHE, "bench"), { recursive: true });
  const partial = mkdtempSync(`${folder}.partial-`);
  try {
    fill(partial);
    renameSync(partial, folder);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return folder;
}

/** A file of a Debian package, which is unpacked and not installed. */
export function debianFile(name, path) {
  const folder = cached(name, (cwd) => {
    if (!isOnPath("apt-get")) throw new Error("The benchmark takes its peers and scripts from Debian, with apt-get.");
    try {
      run("apt-get", ["-qq", "-o", "APT::Sandbox::User=root", "download", name], { cwd, stdio: ["ignore", 2, 2] });
    } catch (cause) {
      throw new Error(`${cause.message}. On a new machine, run apt-get update first.`, { cause });
    }
    run("dpkg-deb", ["--extract", readdirSync(cwd)[0], "."], { cwd });
  });
  return join(folder, path);
}

export function bashLanguageServer() {
  const folder = cached(BASH_LANGUAGE_SERVER, (cwd) => {
    const flags = ["--prefix", cwd, "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
    run("npm", ["install", ...flags, BASH_LANGUAGE_SERVER], { cwd, stdio: ["ignore", 2, 2] });
  });
  return join(folder, "node_modules/bash-language-server/out/cli.js");
}

export const testssl = () => debianFile("testssl.sh", "usr/bin/testssl");
export const ltmain = () => debianFile("libtool", "usr/share/libtool/build-aux/ltmain.sh");

/** About 16,000 lines in a few files: two `sh` scripts and one for bash. */
export const largeScripts = () => [
  debianFile("libtool", "usr/bin/libtoolize"),
  debianFile("spectre-meltdown-checker", "usr/bin/spectre-meltdown-checker"),
  debianFile("abcde", "usr/bin/abcde"),
];

/** As many lines in smaller files, on which ShellCheck is faster. All are `sh` scripts, so each has four targets. */
export const middleSizedScripts = () => [
  debianFile("libtool", "usr/bin/libtoolize"),
  debianFile("autotools-dev", "usr/share/misc/config.guess"),
  debianFile("autotools-dev", "usr/share/misc/config.sub"),
  debianFile("gettext", "usr/bin/gettextize"),
  debianFile("ucf", "usr/bin/ucf"),
  ...["desktop-menu", "mime", "screensaver", "settings"].map((tool) => debianFile("xdg-utils", `usr/bin/xdg-${tool}`)),
];

/** A project of many small and middling scripts, for sh and for bash: the commands of three packages. */
export const projectScripts = () =>
  ["git-extras", "devscripts", "byobu"].flatMap((name) => {
    const folder = debianFile(name, "usr/bin");
    const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
    return files
      .map((entry) => join(folder, entry.name))
      .filter((file) => /^#!.*\b(ba)?sh\b/.test(readFileSync(file, "latin1")));
  });
