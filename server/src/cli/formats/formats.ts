import type { Format } from "./format";
import { gccFormat } from "./gcc";
import { jsonFormat } from "./json";
import { sarifFormat } from "./sarif";
import { textFormat } from "./text";

export type FormatName = "text" | "json" | "gcc" | "sarif";

export const FORMATS: Readonly<Record<FormatName, () => Format>> = {
  text: textFormat,
  json: jsonFormat,
  gcc: gccFormat,
  sarif: sarifFormat,
};
