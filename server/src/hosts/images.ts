const DEBIAN_RELEASES = "jessie|stretch|buster|bullseye|bookworm|trixie|forky|sid";
const UBUNTU_RELEASES = "trusty|xenial|bionic|focal|jammy|noble|oracular|plucky|questing|resolute";

/** Words that name a distribution, wherever they stand in an image's name or tag. */
const DISTRIBUTIONS: readonly (readonly [RegExp, string])[] = [
  ["alpine|musllinux|alpinelinux|busybox|wolfi|openwrt", "busybox"],
  [`debian|ubuntu|minideb|kali|${DEBIAN_RELEASES}|${UBUNTU_RELEASES}`, "dash"],
  [
    "fedora|centos|rhel|ubi|rockylinux|almalinux|oraclelinux|amazonlinux|opensuse|archlinux|photon|manylinux|mariner|azurelinux|oracle|al2|al2023|sles|suse|tumbleweed|gentoo|manjaro|mageia|nixos",
    "bash-posix",
  ],
].map(([words, shell = ""]) => [new RegExp(`(?<![a-z])(?:${words})(?![a-z])`), shell]);

/** Images whose plain tags are all built on one distribution. */
const BASES: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:node|python|pypy|golang|ruby|jruby|rust|php|perl|gcc|haskell|erlang|elixir|julia|swift|dart|clojure|groovy|gradle|mono|r-base|buildpack-deps|nginx|httpd|haproxy|varnish|tomcat|postgres|mariadb|mongo|redis|memcached|rabbitmq|cassandra|couchdb|influxdb|solr|zookeeper|wordpress|drupal|nextcloud|ghost|odoo|eclipse-temurin|ros)$/,
    "dash",
  ],
  [
    /^(?:gcr\.io\/cloud-builders|mcr\.microsoft\.com\/(?:dotnet|devcontainers|vscode\/devcontainers|mssql)|bitnami|rocker|pytorch|tensorflow|continuumio|condaforge|(?:quay\.io\/)?jupyter|cimg|cypress|osrf|phusion)\/|^(?:jenkins\/jenkins|apache\/airflow|google\/cloud-sdk|mcr\.microsoft\.com\/playwright)$/,
    "dash",
  ],
  [
    /^(?:docker|bash|caddy|traefik|composer|registry|consul|vault|eclipse-mosquitto|curlimages\/curl|hashicorp\/(?:terraform|vault|consul|packer)|gcr\.io\/kaniko-project\/\w+)$|^(?:prom|cgr\.dev\/chainguard)\//,
    "busybox",
  ],
  [
    /^(?:amazoncorretto|amazon\/aws-(?:cli|lambda-\w+)|minio\/(?:minio|mc)|quay\.io\/(?:keycloak\/keycloak|(?:buildah|podman|skopeo)\/stable))$|^(?:public\.ecr\.aws\/(?:lambda|sam)|registry\.(?:access\.redhat\.com|redhat\.io))\//,
    "bash-posix",
  ],
];

/** Whether the image's commands go to `cmd` or PowerShell. */
export function isWindowsImage(image: string): boolean {
  return /windows|nanoserver|servercore|dotnet\/framework|ltsc20/i.test(image);
}

/** These two went from Debian to Oracle Linux: MySQL after 5.7.38 and 8.0.29, and the JDK with 12, but for its slim tags. */
function shellOfMovedImage(name: string, tag: string): string {
  const isDebian =
    name === "mysql"
      ? /^5\.[56]\b|^(?:5\.7\.(?:[12]?\d|3[0-8])|8\.0\.(?:1\d|2\d))$/.test(tag)
      : /slim|^(?:[6-9]|1[01])(?!\d)/.test(tag);
  return isDebian ? "dash" : "bash-posix";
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
  if (/^(?:mysql|openjdk)$/.test(official)) return shellOfMovedImage(official, tag);
  return BASES.find(([names]) => names.test(official))?.[1];
}
