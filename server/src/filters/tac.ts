import { filtered } from "./filter";
import { onKnownInput } from "./options";

export const tac = onKnownInput({ letters: "" }, (_, input) => {
  const lines = input.split(/(?<=\n)/);
  return filtered(lines.reverse().join(""), "macOS has no tac.");
});
