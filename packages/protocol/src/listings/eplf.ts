import { validDate } from "./dates.js";
import { exactSize, type ListedFile } from "./listed-file.js";

/** Bernstein's Easily Parsed LIST Format: a plus, facts between commas, a tab and the name. */
export function parseEplfLine(line: string): ListedFile | undefined {
  const tab = line.startsWith("+") ? line.indexOf("\t") : -1;
  if (tab < 0 || tab === line.length - 1) return undefined;
  const facts = line.slice(1, tab).split(",");
  const value = (key: string) => facts.find((fact) => fact.startsWith(key))?.slice(key.length) ?? "";
  const type = facts.includes("/") ? "directory" : facts.includes("r") ? "file" : undefined;
  if (!type) return undefined;
  return {
    name: line.slice(tab + 1),
    type,
    size: exactSize(value("s")),
    modified: validDate((exactSize(value("m")) ?? Number.NaN) * 1000),
    mode: /^[0-7]{1,4}$/.test(value("up")) ? Number.parseInt(value("up"), 8) : undefined,
  };
}
