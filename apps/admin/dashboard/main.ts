import { act, token, Unauthorised } from "./api.js";
import { refreshConnections } from "./connections.js";
import { refreshManagement } from "./management.js";
import { refreshOverview } from "./overview.js";
import { element, onSubmit, show } from "./page.js";

const INTERVAL = 1000;
// Users, bans and failed events seldom change.
const SLOW_ROUNDS = 5;
const THEME_KEY = "hawser-theme";

let wake = () => {};
let changed = true;

function setState(state: "signed-out" | "live" | "disconnected"): void {
  const was = document.body.dataset.state;
  document.body.dataset.state = state;
  show(element("state"), state === "live" ? "Live" : state === "disconnected" ? "Disconnected" : "");
  if (state === "signed-out" && was !== state) element("token").focus();
}

function refreshSoon(): void {
  changed = true;
  wake();
}

async function refresh(round: number): Promise<void> {
  const everything = changed || round % SLOW_ROUNDS === 0;
  changed = false;
  if (token.get() === null) return setState("signed-out");
  try {
    await Promise.all([refreshOverview(), refreshConnections(), everything && refreshManagement()]);
    setState("live");
  } catch (error) {
    if (!(error instanceof Unauthorised)) return setState("disconnected");
    token.forget();
    show(element("sign-in-error"), "That token is not the server's.");
    setState("signed-out");
  }
}

function applyTheme(): void {
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  document.documentElement.dataset.theme = localStorage.getItem(THEME_KEY) ?? (dark ? "dark" : "light");
}

applyTheme();
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", applyTheme);
element("theme").addEventListener("click", () => {
  localStorage.setItem(THEME_KEY, document.documentElement.dataset.theme === "dark" ? "light" : "dark");
  applyTheme();
  refreshSoon();
});
element("reload").addEventListener("click", () => void act("This host has reloaded.", "POST", "reload"));
element("sign-out").addEventListener("click", () => {
  token.forget();
  location.reload();
});
onSubmit("sign-in", async (field, form) => {
  token.set(field("token").trim());
  form.reset();
  show(element("sign-in-error"), "");
  refreshSoon();
});
window.addEventListener("changed", refreshSoon);
document.addEventListener("visibilitychange", refreshSoon);

for (let round = 0; ; round++) {
  if (changed || !document.hidden) await refresh(round);
  if (!changed) await new Promise<void>((resolve) => setTimeout((wake = resolve), INTERVAL));
}
