import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { expect, test } from "vitest";
import { COMMAND } from "../../scripts/root.mjs";
import { folder } from "./fixtures";

const isMissing = spawnSync("nvim", ["--version"]).status !== 0;

test.skipIf(isMissing && !process.env.CI)(
  "the set-up in docs/editors.md gives Neovim hovers, findings and fixes",
  () => {
    const files = folder({
      "init.lua": /```lua\n([^]*?)```/.exec(readFileSync("docs/editors.md", "utf8"))?.[1] ?? "",
      "drive.lua": readFileSync("test/lsp/neovim.lua"),
      "bin/shellbytes": '#!/bin/sh\nexec "$TEST_NODE" "$TEST_COMMAND" "$@"\n',
      "script.sh": "#!/bin/sh\n: 😀; echo -e 'a\\tb'\n",
    });
    chmodSync(files.path("bin/shellbytes"), 0o755);
    const homes = Object.fromEntries(
      ["CONFIG", "DATA", "STATE", "CACHE"].map((name) => [`XDG_${name}_HOME`, files.path("home")]),
    );
    const PATH = files.path("bin") + delimiter + process.env.PATH;
    const env = { ...process.env, ...homes, PATH, TEST_NODE: process.execPath, TEST_COMMAND: COMMAND };
    const args = ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "script.sh", "-c", "luafile drive.lua"];
    const { status, stderr } = spawnSync("nvim", args, {
      cwd: files.path(""),
      env,
      encoding: "utf8",
      timeout: 110_000,
    });
    expect(status, stderr).toBe(0);

    const { message, hover } = JSON.parse(readFileSync(files.path("seen.json"), "utf8"));
    expect(message).toContain("-e");
    expect(hover).toMatch(/7 bytes[^]*2d 65 20 61 09 62 0a/);
    expect(readFileSync(files.path("script.sh"), "utf8")).toBe("#!/bin/sh\n: 😀; printf 'a\\tb\\n'\n");
  },
);
