// Changes a users file's syntax tree, so that comments and the spelling of other values stay.
import { isDeepStrictEqual } from "node:util";
import type { UserEntry } from "@hawser/auth";
import { isMap, isScalar, isSeq, Scalar, YAMLMap, YAMLSeq, type Document } from "yaml";
import { escapeVariables } from "../variables.js";
import { parseYaml } from "../yaml/yaml-file.js";

const HARMLESS = /^(?!(null|true|false|yes|no|on|off|y|n)$)[a-z/][\w./-]*$/i;

function toNode(value: unknown, json: boolean): Scalar | YAMLSeq | YAMLMap {
  if (Array.isArray(value)) return Object.assign(new YAMLSeq(), { items: value.map((item) => toNode(item, json)) });
  if (typeof value === "object" && value !== null) {
    const map = new YAMLMap();
    for (const [key, item] of Object.entries(value))
      if (item !== undefined) map.set(toNode(key, json), toNode(item, json));
    return map;
  }
  const plain = typeof value !== "string" || (!json && HARMLESS.test(value));
  return Object.assign(new Scalar(escapeVariables(String(value))), {
    type: plain ? Scalar.PLAIN : Scalar.QUOTE_DOUBLE,
  });
}

function listIn(document: Document, json: boolean): YAMLSeq {
  if (isSeq(document.contents)) return document.contents;
  const root = isMap(document.contents) ? document.contents : (document.contents = new YAMLMap());
  const present = root.get("users", true);
  if (isSeq(present)) return present;
  const list = new YAMLSeq();
  if (isMap(present)) list.add(present);
  else list.commentBefore = [present?.commentBefore, present?.comment].filter(Boolean).join("\n") || undefined;
  root.set(toNode("users", json), list);
  return list;
}

function changeEntry(map: YAMLMap, before: UserEntry, after: UserEntry, json: boolean): void {
  for (const key of Object.keys({ ...before, ...after }) as (keyof UserEntry)[]) {
    if (isDeepStrictEqual(before[key], after[key])) continue;
    const old = map.get(key, true);
    if (after[key] === undefined) map.delete(key);
    else
      map.set(
        toNode(key, json),
        Object.assign(toNode(after[key], json), { comment: isScalar(old) ? old.comment : undefined }),
      );
  }
}

/** The text with the entry at an index added (no `before`), changed, or removed (no `after`). */
export function editDocument(text: string, at: number, before?: UserEntry, after?: UserEntry): string {
  const json = /^\s*(\[\s*)?\{\s*"/.test(text);
  const document = parseYaml(text);
  const list = listIn(document, json);
  const entry = list.items[at];
  if (!after) {
    list.delete(at);
  } else if (before && isMap(entry)) {
    changeEntry(entry, before, after, json);
  } else {
    if (list.items.length === 0 && !json) list.flow = false;
    list.items[at] = toNode(after, json);
  }
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}
