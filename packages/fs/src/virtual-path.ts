const NEEDS_WORK = /^$|\/\/|\/$|(^|\/)\.\.?(\/|$)/;

/** The absolute, normalised path that `path` means in `directory`. `..` stops at the root, and nothing is trimmed. */
export function resolvePath(directory: string, path: string): string {
  if (!NEEDS_WORK.test(path)) return path.startsWith("/") ? path : joinPath(directory, path);
  const names: string[] = [];
  for (const name of (path.startsWith("/") ? path : `${directory}/${path}`).split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

/** The root's name is empty. */
export function splitPath(path: string): { parent: string; name: string } {
  const slash = path.lastIndexOf("/");
  return { parent: path.slice(0, slash) || "/", name: path.slice(slash + 1) };
}

export function joinPath(directory: string, name: string): string {
  return directory === "/" ? `/${name}` : `${directory}/${name}`;
}

export function isWithin(directory: string, path: string): boolean {
  return path === directory || path.startsWith(joinPath(directory, ""));
}
