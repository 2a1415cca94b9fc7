// Plays one sequence of steps, and checks the promises after each.
//
// A client does what its state allows: a step's `start` when it is idle, the transfer when it has asked SIZE, and
// the step's `next` when its upload is open. Meanwhile the other clients' links are silent.
import { IDLE_STEPS, resume } from "./idle-steps.js";
import { OPEN_STEPS } from "./open-steps.js";
import { checkFolder, checkSuccess } from "./promises.js";
import { Scene } from "./scene.js";

const DEFAULTS = { host: 0, name: 0, other: 1, pick: 0, length: 300, amount: "half" };
const STEP_TIME = 20_000;

function act(scene, client, step) {
  if (client.upload) return OPEN_STEPS[step.next](scene, client, step);
  if (client.resume) return resume(scene, client, step);
  return IDLE_STEPS[step.start](scene, client, { path: scene.paths[step.name], ...step });
}

async function takeStep(scene, client, step) {
  const before = scene.rules.contents;
  let timer;
  const stalled = new Promise((_, reject) => (timer = setTimeout(reject, STEP_TIME, new Error("A step stalled."))));
  const acting = act(scene, client, { ...DEFAULTS, ...step });
  const success = await Promise.race([acting, stalled]).finally(() => clearTimeout(timer));
  const folder = await scene.read();
  if (success) checkSuccess({ ...success, path: success.file?.path ?? success.path }, folder, before);
  checkFolder(folder, scene.rules.contents, scene.stagedSources);
}

async function complete(scene, client) {
  while (client.resume || client.upload) await takeStep(scene, client, { next: "finish", amount: "rest" });
}

/** Whatever has happened, each upload that was not dropped can still be brought to its end. */
async function completeEverything(scene) {
  scene.trace.push("and to complete everything:");
  for (const client of scene.clients) await complete(scene, client);
  for (const client of [scene.clients[0], scene.clients.at(-1)]) {
    for (const path of scene.paths) await scene.observeSize(client.user, path);
    for (const { path } of scene.rules.partsOf(client.user)) {
      await takeStep(scene, client, { start: "curl", path });
      await complete(scene, client);
    }
  }
}

export async function play(server, steps) {
  const scene = new Scene(server);
  try {
    await scene.open();
    for (const step of steps) await takeStep(scene, scene.clients[step.client], step);
    await completeEverything(scene);
    const errors = scene.loggedErrors();
    if (errors.length > 0) throw new Error(`The server logged ${JSON.stringify(errors)}`);
    if (scene.rules.departures.length > 0) throw new Error("No promise was broken, but a rule was.");
  } catch (error) {
    const departures = scene.rules.departures.map((departure) => `Against the rules: ${departure}`);
    throw new Error([error.message, ...departures, "Steps:", ...scene.trace].join("\n"), { cause: error });
  } finally {
    await scene.close();
  }
}
