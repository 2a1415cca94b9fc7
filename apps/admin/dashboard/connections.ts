import type { ConnectionList } from "../dist/shapes.js";
import { act, call } from "./api.js";
import { count, size, span, speed } from "./format.js";
import { banAction } from "./overview.js";
import { element, show } from "./page.js";
import { Table, type Row } from "./table.js";

// The server filters and cuts the list, so the page stays quick however many there are.
const SHOWN = 50;

const table = new Table("connections");
const search = element<HTMLInputElement>("search");
search.addEventListener("input", () => window.dispatchEvent(new Event("changed")));

function rowOf({ id, user, address, tls, since, transfer }: ConnectionList["connections"][number]): Row {
  const total = transfer?.size === undefined ? "" : ` of ${size(transfer.size)}`;
  return {
    key: id,
    cells: [
      user ?? "not logged in",
      `${address}${tls ? " · TLS" : ""}`,
      transfer ? `${transfer.direction === "upload" ? "↑" : "↓"} ${transfer.path ?? "a listing"}` : "idle",
      transfer
        ? `${size(transfer.bytes)}${total} · ${speed((transfer.bytes * 1000) / Math.max(1, transfer.duration))}`
        : "",
      span(Date.now() - since),
    ],
    progress: transfer && { cell: 3, share: transfer.size ? transfer.bytes / transfer.size : undefined },
    actions: [
      { label: "End", run: () => act("The connection was ended.", "DELETE", `connections/${encodeURIComponent(id)}`) },
      banAction(address),
    ],
  };
}

export async function refreshConnections(): Promise<void> {
  const response = await call(
    "GET",
    `connections?${new URLSearchParams({ limit: String(SHOWN), search: search.value }).toString()}`,
  );
  const total = Number(response.headers.get("x-total-count"));
  table.update(((await response.json()) as ConnectionList["connections"]).map(rowOf));
  show(element("connections-empty"), search.value ? "No connection matches." : "Nobody is connected.");
  show(element("connections-more"), total > SHOWN ? `Showing ${SHOWN} of ${count(total)}. Search to find others.` : "");
}
