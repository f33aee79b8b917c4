// The import rules of docs/architecture.md. `npm run lint:imports` holds them.

/** Each may import only those before it. */
const LAYERS = [
  "bytes/",
  "dialects/",
  "syntax/",
  "matching/",
  "arithmetic/",
  "printing/",
  "filters/",
  "evaluate/state/",
  "evaluate/machine/",
  "evaluate/words/",
  "evaluate/summaries/",
  "evaluate/commands/",
  "evaluate/flow/",
  "evaluate/run/",
  "evaluate/interpreter\\.ts",
  "preview/",
  "rules/",
  "fixes/",
  "embedded/",
  "hosts/",
  "analysis\\.ts",
  "files/",
  "lsp/",
  "cli/",
];
const DOOR = LAYERS.indexOf("analysis\\.ts");
const inServer = (layers) => `^server/src/(${layers.join("|")})`;
const CORE = inServer(LAYERS.slice(0, DOOR + 1));
const PRODUCT = "^(server|client)/src/";

const rules = [
  ...LAYERS.slice(0, -1).map((layer, index) => ({
    name: "imports-point-up",
    from: { path: inServer([layer]) },
    to: { path: inServer(LAYERS.slice(index + 1)) },
  })),
  { name: "core-is-pure", from: { path: CORE }, to: { dependencyTypes: ["core"] } },
  { name: "core-knows-no-protocol", from: { path: CORE }, to: { path: "node_modules/(vscode-|commander)" } },
  {
    name: "only-syntax-parses",
    from: { path: PRODUCT, pathNot: "^server/src/syntax/" },
    to: { path: "node_modules/(unbash|web-tree-sitter|tree-sitter-bash)/" },
  },
  {
    name: "adapters-use-the-door",
    from: { path: PRODUCT, pathNot: CORE },
    to: { path: inServer(LAYERS.slice(0, DOOR)) },
  },
  { name: "server-ignores-client", from: { path: "^server/" }, to: { path: "^client/" } },
  { name: "product-ignores-tooling", from: { path: PRODUCT }, to: { path: "^(test|scripts|bench)/" } },
  {
    name: "no-process-or-connection",
    from: { path: PRODUCT },
    to: { path: "^(node:)?(child_process|cluster|dgram|dns|http|http2|https|inspector|net|tls|vm)(/|$)" },
  },
  {
    name: "interpreter-has-one-entrance",
    from: { path: PRODUCT, pathNot: inServer(["evaluate/"]) },
    to: { path: inServer(["evaluate/[^/]+/"]) },
  },
  { name: "no-cycle", from: { path: PRODUCT }, to: { circular: true } },
  { name: "import-resolves", from: {}, to: { couldNotResolve: true, pathNot: "^vscode$" } },
];

export default {
  forbidden: rules.map((rule) => ({ severity: "error", ...rule })),
  options: {
    doNotFollow: { path: "node_modules" },
    tsConfig: { fileName: "tsconfig.json" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "browser", "default"],
    },
  },
};
