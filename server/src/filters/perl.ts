import { bytesOf, slice } from "../bytes/text";
import { type Filter, filtered } from "./filter";

/** Only the two one-liners that take newlines off. */
export const perl: Filter = (args, input) => {
  const bytes = bytesOf(input);
  const program = /^-p(?:\0-)?e\0 *chomp( +if +eof)? *(?:; *)?$/.exec(args.join("\0"));
  if (!program || bytes === undefined) return undefined;
  if (program[1] === undefined) return filtered(bytes.replaceAll("\n", ""));
  return { ...filtered(""), output: bytes.endsWith("\n") ? slice(input, 0, bytes.length - 1) : input };
};
