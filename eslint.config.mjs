import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const SOURCE = ["server/src/**/*.ts", "client/src/**/*.ts"];
const NETWORK_GLOBALS = ["fetch", "XMLHttpRequest", "WebSocket", "EventSource"];
const NODE_GLOBALS = ["Buffer", "process", "require", "__dirname", "console"];

export default defineConfig(
  { ignores: ["dist/", ".cache/"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      // Control bytes are this project's subject.
      "no-control-regex": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: SOURCE,
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "no-eval": "error",
      "no-new-func": "error",
      "no-restricted-globals": ["error", ...NETWORK_GLOBALS],
    },
  },
  {
    files: ["server/src/**/*.ts"],
    ignores: ["server/src/{cli,files,lsp}/**"],
    rules: { "no-restricted-globals": ["error", ...NETWORK_GLOBALS, ...NODE_GLOBALS] },
  },
);
