import { visible } from "./format.js";
import { element, show } from "./page.js";

export interface Row {
  readonly key: string;
  readonly cells: readonly string[];
  /** A bar under one cell's text. Without a share it shows only that something is moving. */
  readonly progress?: { readonly cell: number; readonly share: number | undefined };
  readonly actions?: readonly { readonly label: string; readonly run: () => unknown }[];
}

/** Updates rows in place, so that the keyboard's focus survives each refresh. */
export class Table {
  readonly #table: HTMLTableElement;
  readonly #body: HTMLTableSectionElement;
  readonly #empty: HTMLElement;
  readonly #shown = new Map<string, { line: HTMLTableRowElement; row: Row }>();

  constructor(id: string) {
    this.#table = element<HTMLTableElement>(id);
    this.#body = this.#table.createTBody();
    this.#empty = element(`${id}-empty`);
  }

  update(rows: readonly Row[]): void {
    const keys = new Set(rows.map(({ key }) => key));
    for (const [key, { line }] of this.#shown) if (!keys.has(key) && this.#shown.delete(key)) line.remove();
    // Rows keep their places while one is pointed at, or a click could hit another's button.
    const inUse = this.#body.matches(":hover, :focus-within");
    rows.forEach((row, at) => {
      const line = this.#shown.get(row.key)?.line ?? this.#create(row);
      this.#shown.set(row.key, { line, row });
      this.#fill(line, row);
      if (!inUse && this.#body.rows[at] !== line) this.#body.insertBefore(line, this.#body.rows[at] ?? null);
    });
    this.#table.hidden = rows.length === 0;
    this.#empty.hidden = rows.length > 0;
  }

  #create({ key, cells, actions }: Row): HTMLTableRowElement {
    const line = this.#body.insertRow();
    [...(this.#table.tHead?.rows[0]?.cells ?? [])].forEach((heading, column) => {
      const cell = line.insertCell();
      cell.className = heading.className;
      if (column >= cells.length) return;
      cell.dataset.label = heading.textContent ?? "";
      cell.append(document.createElement("bdi"));
    });
    actions?.forEach(({ label }, at) => {
      const button = Object.assign(document.createElement("button"), {
        textContent: label,
        ariaLabel: visible(`${label} ${cells[0]}`),
      });
      button.addEventListener("click", () => void this.#shown.get(key)?.row.actions?.[at]?.run());
      line.lastElementChild?.append(button);
    });
    return line;
  }

  #fill(line: HTMLTableRowElement, { cells, progress }: Row): void {
    line.querySelectorAll("bdi").forEach((text, column) => show(text, cells[column] ?? ""));
    const present = line.querySelector("progress");
    if (!progress) return present?.remove();
    const bar =
      present ??
      line.cells[progress.cell]?.appendChild(
        Object.assign(document.createElement("progress"), { ariaLabel: "Progress" }),
      );
    if (progress.share === undefined) bar?.removeAttribute("value");
    else bar?.setAttribute("value", String(progress.share));
  }
}
