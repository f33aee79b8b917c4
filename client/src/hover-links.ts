import { commands, type Disposable, env, Uri, window } from "vscode";
import { HOVER_COMMAND, type HoverLink } from "../../server/src/lsp/protocol";
import type { Choices } from "./choices";
import { showEntry, showOutput } from "./output-commands";
import { activeScript } from "./output-uri";
import type { OutputViews } from "./output-views";
import type { Server } from "./server";

const MAX_NAME_LENGTH = 60;

async function askForValue(script: Uri, name: string, choices: Choices): Promise<void> {
  const shown = (/^\w+$/.test(name) ? `$${name}` : name).slice(0, MAX_NAME_LENGTH);
  const typed = await window.showInputBox({
    // A title is plain text, where a prompt would make links of a script's text.
    title: `Try a value for ${shown}`,
    prompt: "Taken as typed; write $'a\\tb' for control bytes. It changes previews only.",
    value: choices.valuesOf(script).get(name),
  });
  if (typed !== undefined) choices.tryValue(script, name, typed);
}

export function registerHoverLinks(server: Server, choices: Choices, views: OutputViews): Disposable[] {
  async function follow({ uri, action }: HoverLink): Promise<void> {
    const script = Uri.parse(uri);
    switch (action.kind) {
      case "copy": {
        const text = await server.request("shellbytes/copy", { uri, place: action.place, form: action.form });
        if (text === null)
          return void window.showWarningMessage("Nothing was copied: these bytes are no longer known.");
        await env.clipboard.writeText(text);
        return void window.setStatusBarMessage("$(check) Copied", 3000);
      }
      case "open": {
        const { place, stream } = action;
        if (!stream) return showOutput(views, script, place);
        const output = await server.request("shellbytes/output", { uri, form: "plain", place, stream });
        if (!output)
          return void window.showInformationMessage(
            "The script removes this file again, or does not come to write it.",
          );
        return showEntry(views, script, { stream, title: output.title });
      }
      case "terminal":
        return choices.tryTerminal(script, action.terminal);
      case "try":
        return askForValue(script, action.name, choices);
      case "clear":
        return choices.clearValues(script);
    }
  }

  return [
    commands.registerCommand(HOVER_COMMAND, async (link: HoverLink) => {
      // An open hover would go on showing the bytes from before.
      await commands.executeCommand("editor.action.hideHover").then(undefined, () => undefined);
      await follow(link);
    }),
    commands.registerCommand("shellbytes.clearValues", () => {
      const script = activeScript();
      if (script) choices.clearValues(script);
    }),
  ];
}
