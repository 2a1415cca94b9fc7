// What a client can do while its upload is open. A step returns the upload if its client takes it for a success.
import { closed } from "../support/waiting.js";

const SHARES = { none: () => 0, one: () => 1, half: (left) => left >> 1, rest: (left) => left };

/** Returns whether the bytes must now appear in a published file. */
async function write(scene, client, amount) {
  const { upload, connection } = client;
  const left = upload.source.slice(upload.position);
  const bytes = left.slice(0, SHARES[amount](left.length));
  if (!bytes) return false;
  scene.note(client, `sends ${bytes.length}`);
  await connection.write(bytes);
  return scene.rules.sent(upload, bytes);
}

/** Without `settles`, the next step meets bytes that the server has counted and may not have stored. */
export async function send(scene, client, { amount, settles }) {
  const { upload, connection } = client;
  const visible = await write(scene, client, amount);
  // The server need not count the bytes of an upload that it has given up.
  const counts = scene.rules.isCurrent(upload) && !upload.moved;
  while (!(await connection.isReceived()) && counts);
  if (settles) await scene.untilInPart(upload);
  if (!visible) return;
  await scene.untilInFile(upload.file);
  scene.rules.landed(upload);
}

async function end(scene, client, how, ending) {
  const { upload } = client;
  client.upload = undefined;
  scene.note(client, how);
  const code = await ending;
  if (code) scene.trace.push(`${scene.trace.pop()}: ${code}`);
  return { upload, code, folder: await scene.read() };
}

async function finish(scene, client) {
  await write(scene, client, "rest");
  const { upload, code, folder } = await end(scene, client, "ends cleanly", client.connection.finish());
  scene.rules.finished(upload, code, folder);
  return code === 226 && upload;
}

const resetting = (method, how) => async (scene, client, step) => {
  await send(scene, client, step);
  const { upload, code, folder } = await end(scene, client, how, client.connection[method]());
  scene.rules.interrupted(upload, code, folder);
};
const resetBoth = resetting("resetBoth", "resets both connections");

const aborting = (dataOpen, how) => async (scene, client, step) => {
  const { connection } = client;
  await write(scene, client, step.amount);
  const { upload, code, folder } = await end(scene, client, how, connection.abort(dataOpen));
  scene.rules.interrupted(upload, code, folder, { connection, dataOpen });
};

/** ffmpeg does this after the last byte, and a client that is killed does it earlier. */
async function hangUp(scene, client, { amount }) {
  const { connection } = client;
  await write(scene, client, amount);
  const { upload, folder } = await end(scene, client, "hangs up", connection.hangUp());
  const sentAll = upload.position === upload.source.length;
  const evidence = connection.hasWaited || (upload.announced && !sentAll);
  return scene.rules.hungUp(upload, evidence, folder) && sentAll && upload;
}

async function kill(scene, client, step) {
  if (!scene.server.kill) return resetBoth(scene, client, step);
  const { host, pid } = client.connection;
  const victims = scene.clients.filter(({ connection }) => connection?.pid === pid);
  await send(scene, client, step);
  scene.note(client, `loses its worker, which serves ${victims.map(({ label }) => label).join(", ")}`);
  await scene.server.kill(host, pid);
  for (const connection of scene.connections) if (connection.pid === pid) await closed(connection.ftp.socket);
  const folder = await scene.read();
  for (const victim of victims) {
    if (victim.upload) scene.rules.crashed(victim.upload, folder);
    victim.upload = victim.resume = undefined;
  }
}

export const OPEN_STEPS = {
  // The rules leave open whether a writer in place follows its renamed file, and only its end tells.
  send: (scene, client, step) => (client.upload.moved && client.upload.file ? finish : send)(scene, client, step),
  finish,
  reset: resetting("resetData", "resets its data connection"),
  resetBoth,
  ABOR: aborting(false, "sends ABOR and closes its data connection"),
  openABOR: aborting(true, "sends ABOR"),
  hangUp,
  kill,
};
