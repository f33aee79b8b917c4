// The folder memory:/, whose files are on no disk.
const { EventEmitter, FileChangeType, FileSystemError, FileType, workspace } = module.require("vscode");

const files = new Map(
  Object.entries({
    "/.shellbytes.json": '{ "rules": { "prefer-printf": "warning" } }\n',
    "/lib.sh": "place=memory\n",
    "/main.sh": '. "$(dirname "$0")/lib.sh"\necho "from $place"\n',
  }).map(([path, text]) => [path, Buffer.from(text)]),
);
const changed = new EventEmitter();
let mtime = 1;

function readFile(uri) {
  if (!files.has(uri.path)) throw FileSystemError.FileNotFound(uri);
  return files.get(uri.path);
}

function refuse(uri) {
  throw FileSystemError.NoPermissions(uri);
}

exports.activate = () => {
  workspace.registerFileSystemProvider("memory", {
    onDidChangeFile: changed.event,
    watch: () => ({ dispose() {} }),
    stat: (uri) =>
      uri.path === "/"
        ? { type: FileType.Directory, ctime: 0, mtime, size: 0 }
        : { type: FileType.File, ctime: 0, mtime, size: readFile(uri).length },
    readDirectory: () => [...files.keys()].map((path) => [path.slice(1), FileType.File]),
    readFile,
    writeFile(uri, content) {
      files.set(uri.path, content);
      mtime++;
      changed.fire([{ type: FileChangeType.Changed, uri }]);
    },
    createDirectory: refuse,
    delete: refuse,
    rename: refuse,
  });
};
