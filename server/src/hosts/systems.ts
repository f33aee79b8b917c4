import { ANY_LINUX_SH } from "../embedded/fragment";
import { shellOfImage } from "./images";

/** What `sh` is on some system, and why. */
export interface System {
  readonly shell: string;
  readonly reason: string;
}

const PACKAGE_MANAGERS: readonly (readonly [RegExp, string])[] = [
  [/\b(apk) +(?:-\S+ +)*(?:add|update|upgrade)\b/, "busybox"],
  [/\b(apt(?:-get)?) +(?:-\S+ +)*(?:install|update)\b/, "dash"],
  [/\b(yum|(?:micro|t)?dnf|zypper|pacman) +(?:-\S+ +)*(?:install|update|in|-S\w*)\b/, "bash-posix"],
];

const SH_BECOMES_BASH = /\bln +(?:-\w+ +)*(?:\S*\/)?bash +(?:\/usr)?\/bin\/sh\b|dash\/sh boolean false/;

export function systemOfImage(image: string | undefined): System {
  const shell = shellOfImage(image ?? "");
  if (shell) return { shell, reason: `because that is sh in ${image ?? ""}` };
  return { shell: ANY_LINUX_SH, reason: `because sh may be any of these in ${image ? image : "the image"}` };
}

/** An image whose name says nothing is given away by the one package manager that it runs. */
export function systemUsing(system: System, commands: string): System {
  if (system.shell !== ANY_LINUX_SH) return system;
  const [only, other] = PACKAGE_MANAGERS.flatMap(([call, shell]) => {
    const name = call.exec(commands)?.[1];
    return name ? { shell, reason: `because that is sh in an image that has ${name}` } : [];
  });
  return only && !other ? only : system;
}

/** The system once a script has run on it. */
export function systemAfter(system: System, script: string): System {
  return SH_BECOMES_BASH.test(script) ? { shell: "bash-posix", reason: "because a line above makes bash sh" } : system;
}
