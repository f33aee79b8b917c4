import { analyse, type Analysis, type Host, type Settings, type Source } from "../../server/src/analysis";
import { loadGrammar } from "./grammar";

/** The whole analysis of a script. A fault that the product would log and survive fails the test. */
export function analyseScript(script: string | Source, settings: Settings = {}, host: Host = {}): Promise<Analysis> {
  const log = (message: string): never => {
    throw new Error(message);
  };
  return analyse(typeof script === "string" ? { text: script } : script, settings, { loadGrammar, log, ...host });
}
