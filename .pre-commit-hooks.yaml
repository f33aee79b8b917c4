- id: shellbytes
  name: shellbytes check
  description: Finds echo, printf and here-doc output that is not what its author meant.
  entry: shellbytes check
  language: node
  types: [shell]
  exclude_types: [csh, tcsh]
- id: shellbytes-fix
  name: shellbytes fix
  description: Applies the fixes that keep a script's output as it is.
  entry: shellbytes fix
  language: node
  types: [shell]
  exclude_types: [csh, tcsh]
