import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "../support/hawser.js";

const FENCED = /^ *```(\w*).*\n([^]*?)^ *```$/gm;

export const PAGES = [
  "README.md",
  ...readdirSync(join(CHECKOUT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
  ...readdirSync(join(CHECKOUT, "packages")).map((name) => `packages/${name}/README.md`),
];

const textOf = (page) => readFileSync(join(CHECKOUT, page), "utf8");

export const proseOf = (page) => textOf(page).replace(FENCED, "");

/** Every page's fenced blocks in these languages, each as `[PAGE:LINE, code]`. */
export const blocksIn = (...languages) =>
  PAGES.flatMap((page) =>
    [...textOf(page).matchAll(FENCED)]
      .filter(([, language]) => languages.includes(language))
      .map(({ 2: code, index, input }) => [`${page}:${input.slice(0, index).split("\n").length}`, code]),
  );
