/** Thrown where a fix applies and cannot be made. The menu shows the message as the reason. */
export class Refused extends Error {}

/** `reason` is a clause in lower case, in a shell author's words. */
export function refuse(reason: string): never {
  throw new Refused(reason);
}

/** For a way that has others to fall back on. */
export function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refused) return undefined;
    throw error;
  }
}

export const UNPROVEN = "no rewrite was found that does the right thing in every target shell";
export const CONTESTED = "shells differ on how they read the text at this place, as between backticks";
export const TOO_LONG = "it has too many expansions to check";
export const REDEFINED_PRINTF = "the script has a printf of its own";
