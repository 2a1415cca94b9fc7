// Finds circles among the files of a package, and among its folders.

/** The shortest way from a node back to itself, or `undefined`. */
function circleThrough(start, edges) {
  const ways = new Map([[start, [start]]]);
  for (const [node, way] of ways) {
    for (const next of edges.get(node)?.keys() ?? []) {
      if (next === start) return [...way, start];
      if (!ways.has(next)) ways.set(next, [...way, next]);
    }
  }
  return undefined;
}

/** Two paths where they part: a folder, with a `/`, or a file. `a/b/x.ts` and `a/y.ts` give `a/b/` and `a/y.ts`. */
function siblingsOf(from, to) {
  const paths = [from.split("/"), to.split("/")];
  const depth = paths[0].findIndex((name, at) => name !== paths[1][at]) + 1;
  return paths.map((names) => names.slice(0, depth).join("/") + (names.length > depth ? "/" : ""));
}

/**
 * `imports` are pairs of paths within one package. Each counts between the files or folders that lie side by side, so
 * a circle of files in different folders shows as a circle of those folders. Each step names an import that makes it.
 */
export function circlesIn(imports) {
  const edges = new Map();
  for (const [from, to] of imports) {
    const [outer, target] = siblingsOf(from, to);
    edges.set(outer, (edges.get(outer) ?? new Map()).set(target, `${from} imports ${to}`));
  }
  const circles = new Map();
  for (const node of edges.keys()) {
    const way = circleThrough(node, edges);
    const steps = way?.slice(1).map((next, at) => edges.get(way[at]).get(next));
    if (way)
      circles.set(
        way
          .slice(1)
          .sort((a, b) => a.localeCompare(b))
          .join(),
        `${way.join(" → ")} (${steps.join("; ")})`,
      );
  }
  return [...circles.values()];
}
