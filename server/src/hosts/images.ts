/** What `sh` may be in an image that is not known. macOS is not among them. */
export const ANY_LINUX_SH = "dash,busybox,bash-posix";

const DEBIAN_RELEASES = "jessie|stretch|buster|bullseye|bookworm|trixie|forky|sid";
const UBUNTU_RELEASES = "trusty|xenial|bionic|focal|jammy|noble|oracular|plucky|questing|resolute";

/** Words that name a distribution, wherever they stand in an image's name or tag. */
const DISTRIBUTIONS: readonly (readonly [RegExp, string])[] = [
  ["alpine|alpinelinux|busybox|wolfi", "busybox"],
  [`debian|ubuntu|minideb|kali|${DEBIAN_RELEASES}|${UBUNTU_RELEASES}`, "dash"],
  [
    "fedora|centos|rhel|ubi|rockylinux|almalinux|oraclelinux|amazonlinux|opensuse|archlinux|photon|manylinux|mariner|azurelinux",
    "bash-posix",
  ],
].map(([words, shell = ""]) => [new RegExp(`(?<![a-z])(?:${words})(?![a-z])`), shell]);

/** Images whose plain tags are all built on one distribution. */
const BASES: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:node|python|pypy|golang|ruby|rust|php|perl|gcc|haskell|erlang|elixir|julia|swift|r-base|buildpack-deps|nginx|httpd|haproxy|postgres|mariadb|mongo|redis|memcached|rabbitmq|wordpress|eclipse-temurin|ros)$|^gcr\.io\/cloud-builders\/|^mcr\.microsoft\.com\/dotnet\//,
    "dash",
  ],
  [/^(?:docker|bash|caddy|traefik|composer|registry|curlimages\/curl|hashicorp\/terraform)$/, "busybox"],
];

/** Whether the image's commands go to `cmd` or PowerShell. */
export function isWindowsImage(image: string): boolean {
  return /windows|nanoserver|servercore|dotnet\/framework|ltsc20/i.test(image);
}

/** The shell that `sh` is in an image, as far as its name tells. A `$` stands for a part that is not known. */
export function shellOfImage(image: string): string | undefined {
  const reference = image
    .toLowerCase()
    .replace(/@.*|\$\{\{.*?\}\}|\$\{.*?\}|\$\w+/g, (part) => (part[0] === "$" ? "$" : ""));
  const [, name = "", tag = ""] = /^(.*?)(?::([^:/]*))?$/s.exec(reference) ?? [];
  // The tag wins: `alpine/git:debian`.
  for (const part of [tag, name.slice(name.lastIndexOf("/") + 1), name]) {
    const named = DISTRIBUTIONS.find(([words]) => words.test(part));
    if (named) return named[1];
  }
  if (tag.includes("$")) return undefined;
  const official = name.replace(
    /^(?:(?:index\.)?docker\.io\/|public\.ecr\.aws\/docker\/|mirror\.gcr\.io\/)?(?:library\/)?/,
    "",
  );
  return BASES.find(([names]) => names.test(official))?.[1];
}
