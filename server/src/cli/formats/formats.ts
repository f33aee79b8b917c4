import type { Format } from "./format";
import { gccFormat } from "./gcc";
import { githubFormat } from "./github";
import { jsonFormat } from "./json";
import { sarifFormat } from "./sarif";
import { textFormat } from "./text";

export type FormatName = "text" | "json" | "gcc" | "sarif" | "github";

export const FORMATS: Readonly<Record<FormatName, () => Format>> = {
  text: textFormat,
  json: jsonFormat,
  gcc: gccFormat,
  sarif: sarifFormat,
  github: githubFormat,
};
