# pre-commit has no type for some hosts, so each hook is given all text files and picks as it does in a folder.
- id: shellbytes
  name: shellbytes check
  description: Finds echo, printf and here-doc output that is not what its author meant.
  entry: shellbytes check --ignore-unknown
  language: node
  types: [text]
  require_serial: true
  args: [--]
- id: shellbytes-fix
  name: shellbytes fix
  description: Applies the fixes that keep a script's output as it is.
  entry: shellbytes fix --ignore-unknown
  language: node
  types: [text]
  require_serial: true
  args: [--]
