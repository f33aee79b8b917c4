/** A path's last segment, which is all of a name with no slash. */
export function baseName(path: string): string {
  return path.includes("/") ? path.slice(path.lastIndexOf("/") + 1) : path;
}
