// The yaml package's own toJS searches the document for each alias, which takes minutes for 60,000 of them.
import { BOUNDS } from "@hawser/protocol";
import { isAlias, isMap, isNode, isScalar, isSeq, type Alias, type Node, type YAMLMap } from "yaml";

const NO_VALUE = /^(|~|null|Null|NULL)$/;
const CHARACTERS_IN_A_VALUE = 100;

interface Anchor {
  readonly node: Node;
  readonly value: unknown;
  /** How many aliases and values it holds, with every alias written out. */
  readonly aliases: number;
  readonly values: number;
}

const isMapping = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The plain value of a document's contents, in one pass, and the node that each alias stands for. */
export function yamlValue(contents: unknown, errorAt: (offset: number | undefined, message: string) => Error) {
  const anchors = new Map<string, Anchor>();
  const targets = new Map<Alias, Node>();
  let [aliases, values] = [0, 0];
  const errorIn = (node: unknown, message: string) => errorAt(isNode(node) ? node.range?.[0] : undefined, message);

  function follow(alias: Alias): unknown {
    const anchor = anchors.get(alias.source);
    if (!anchor) throw errorIn(alias, "This alias has no anchor. Text that starts with * needs quotes.");
    targets.set(alias, anchor.node);
    aliases += 1 + anchor.aliases;
    values += anchor.values;
    if (aliases > BOUNDS.yamlAliases)
      throw errorIn(alias, `Use at most ${BOUNDS.yamlAliases} aliases, counting those within aliases.`);
    if (values > BOUNDS.yamlValues)
      throw errorIn(
        alias,
        `The aliases stand for more than ${BOUNDS.yamlValues} values. Use fewer, or smaller anchors.`,
      );
    return anchor.value;
  }

  function keyText(key: unknown): string {
    if (isScalar(key) && !key.anchor) return String(key.value);
    const value = convert(key) ?? "";
    if (typeof value === "string") return value;
    throw errorIn(key, "A key must be text. Text that starts with [ or { needs quotes.");
  }

  function convertMap({ items }: YAMLMap): object {
    const entries = new Map<string, unknown>();
    const written = new Set<string>();
    for (const { key, value } of items) {
      // The parser turns a plain << into a symbol.
      if (isScalar(key) && typeof key.value === "symbol") {
        for (const source of [convert(value)].flat()) {
          if (!isMapping(source)) throw errorIn(key, "<< takes keys with values, or an alias of them.");
          for (const [name, merged] of Object.entries(source)) if (!entries.has(name)) entries.set(name, merged);
        }
        continue;
      }
      const name = keyText(key);
      if (written.has(name)) throw errorIn(key, "This key is given twice.");
      written.add(name);
      entries.set(name, convert(value));
    }
    return Object.fromEntries(entries);
  }

  function convertInPlace(node: unknown): unknown {
    values++;
    if (isMap(node)) return convertMap(node);
    if (isSeq(node)) return node.items.map(convert);
    if (!isScalar(node)) return null;
    const text = String(node.value);
    values += Math.floor(text.length / CHARACTERS_IN_A_VALUE);
    return node.type === "PLAIN" && NO_VALUE.test(text) ? null : node.value;
  }

  function convert(node: unknown): unknown {
    if (isAlias(node)) return follow(node);
    if (!isNode(node) || !node.anchor) return convertInPlace(node);
    // An anchor counts only once it is complete, so that no value can hold itself.
    anchors.delete(node.anchor);
    const before = { aliases, values };
    const value = convertInPlace(node);
    anchors.set(node.anchor, { node, value, aliases: aliases - before.aliases, values: values - before.values });
    return value;
  }

  return { value: convert(contents), targets };
}
