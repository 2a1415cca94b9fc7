import { visible } from "./format.js";

export function element<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found as Kind;
}

/** The only way that text reaches the page. An unchanged one keeps its selection. */
export function show(target: Element, text: string): void {
  const shown = visible(text);
  if (target.textContent !== shown) target.textContent = shown;
}

let toastTimer: number | undefined;

export function toast(message: string, failed = false): void {
  const box = element("toast");
  show(box, message);
  box.className = failed ? "failed" : "done";
  window.clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => show(box, ""), failed ? 10_000 : 4000);
}

export function onSubmit(
  id: string,
  handle: (field: (name: string) => string, form: HTMLFormElement) => Promise<void>,
): void {
  const form = element<HTMLFormElement>(id);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const data = new FormData(form);
    void handle((name) => data.get(name) as string, form);
  });
}
