import { BOUNDS } from "@hawser/protocol";
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type YAMLError,
} from "yaml";
import type { z } from "zod";
import { MistakesError, type KeyPath, type Mistake } from "./mistakes.js";

const QUOTE_IT = "Text that starts with a symbol, or holds ': ' or '${', may need quotes.";
const NO_VALUE = /^(|~|null|Null|NULL)$/;

/** Every value stays the text that was typed, so `007` and `no` are numbers and booleans only where a key wants one. */
export function parseYaml(text: string, lineCounter?: LineCounter): Document {
  return parseDocument(text, { schema: "failsafe", merge: true, prettyErrors: false, logLevel: "error", lineCounter });
}

// The parser's own words may quote a password, so they are cut before the quotation.
function explain({ code, message, pos }: YAMLError, text: string): string {
  const line = text.split("\n")[text.slice(0, pos[0]).split("\n").length - 1] ?? "";
  if (line.startsWith("```")) return "Remove the ``` lines, which are Markdown.";
  if (/[^\S \t]/.test(line)) return "This line has a no-break space or the like. Use an ordinary one.";
  if (code === "DUPLICATE_KEY") return "This key is given twice.";
  if (code === "MULTIPLE_DOCS") return "A second document starts here. Remove the ---.";
  if (code === "TAB_AS_INDENT") return "Indent with spaces, not tabs.";
  if (code === "BAD_DQ_ESCAPE") return "A backslash in double quotes starts an escape. Use single quotes.";
  return `${message.split(/: |:$/)[0]}. ${code === "BAD_INDENT" ? "Check the indentation." : QUOTE_IT}`;
}

/** A parsed file that knows the line of each key. */
export class YamlFile {
  readonly file: string;
  readonly #lines = new LineCounter();
  readonly #document: Document;
  readonly #value: unknown;

  constructor(file: string, text: string) {
    this.file = file;
    this.#document = parseYaml(text, this.#lines);
    // Errors after the first are mostly its echoes.
    const [error] = [...this.#document.errors, ...this.#document.warnings];
    if (error) throw this.#errorAt(error.pos[0], explain(error, text));
    this.#value = this.#toValue();
  }

  get isList(): boolean {
    return Array.isArray(this.#value);
  }

  mistake(key: KeyPath, message: string): Mistake {
    return { file: this.file, line: this.#lines.linePos(this.#offsetOf(key)).line || 1, key, message };
  }

  read<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    const result = schema.safeParse(this.#value ?? {});
    if (result.success) return result.data;
    const mistakes = result.error.issues.flatMap((issue) => {
      if (issue.code !== "unrecognized_keys") return [this.mistake(issue.path, issue.message)];
      const messages = issue.message.split("\n");
      return issue.keys.map((key, at) => this.mistake([...issue.path, key], messages[at] ?? issue.message));
    });
    throw new MistakesError(mistakes);
  }

  #toValue(): unknown {
    const anchors = new Set<string | undefined>();
    visit(this.#document, {
      Node: (role, node) => {
        if (isAlias(node) && !anchors.has(node.source)) {
          throw this.#errorAt(node.range?.[0], "This alias has no anchor. Text that starts with * needs quotes.");
        }
        anchors.add(node.anchor);
        if (role !== "key" && isScalar(node) && node.type === "PLAIN" && NO_VALUE.test(String(node.value)))
          node.value = null;
      },
    });
    try {
      return this.#document.toJS({ maxAliasCount: BOUNDS.yamlAliases });
    } catch (error) {
      throw new MistakesError([{ file: this.file, message: `${(error as Error).message}.` }]);
    }
  }

  #errorAt(offset: number | undefined, message: string): MistakesError {
    return new MistakesError([{ file: this.file, line: this.#lines.linePos(offset ?? 0).line || 1, message }]);
  }

  /** Where the key is written or, if it is missing, the nearest thing around it. */
  #offsetOf(key: KeyPath): number {
    let node: unknown = this.#document.contents;
    let offset = 0;
    for (const part of key) {
      if (isAlias(node)) node = node.resolve(this.#document);
      // One value may stand for a list of one.
      if (typeof part === "number" && !isSeq(node)) continue;
      const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.value === part) : undefined;
      node = isSeq(node) ? node.items[Number(part)] : pair?.value;
      const marker = pair?.key ?? node;
      if (isNode(marker)) offset = marker.range?.[0] ?? offset;
    }
    return offset;
  }
}
