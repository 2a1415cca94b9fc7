// What a client can do while it has no upload open.
import { send } from "./open-steps.js";
import { checkDownload } from "./promises.js";

/** Agrees with all that a part can hold and differs after it, so that a late write by the earlier transfer shows. */
function continuation(scene, { source, most, abort }) {
  // SIZE is exact after ABOR, which these clients send only when they have more to come.
  return scene.newSource(source.slice(0, most), Math.max(source.length, abort ? most + 1 : 0));
}

async function began(scene, client, step, { line, code, upload }) {
  scene.note(client, `${line}: ${code}${upload ? ` (v${scene.versions}, ${upload.source.length} bytes in all)` : ""}`);
  client.upload = upload;
  if (upload?.part) scene.stagedSources.push(upload.source);
  if (upload) await send(scene, client, step);
}

async function STOR(scene, client, step) {
  const { path, length, announces } = step;
  const [source, connection] = [scene.newSource("", length), await scene.connect(client, step)];
  const code = await connection.begin(`STOR ${path}`, { announce: announces && length });
  const upload = scene.rules.stored(client.user, path, source, code);
  if (upload) upload.announced = announces;
  await began(scene, client, step, { line: `${announces ? "ALLO, " : ""}STOR ${path}`, code, upload });
}

async function APPE(scene, client, step) {
  const { path, length } = step;
  const running = scene.rules.part(client.user, path)?.upload;
  if (running) await scene.untilInPart(running);
  const { answer, seen } = await scene.observeSize(client.user, path);
  const part = seen?.part;
  // The server may be about to change such a part, so nobody could say where the bytes belong.
  if (part?.mayBeGone || part?.upload?.moved) return;
  const source = part && !scene.rules.file(path) ? continuation(scene, part) : scene.newSource("", length);
  const reconnects = step.reconnects || (part?.abort && part.least !== part.most);
  const connection = await scene.connect(client, { ...step, reconnects });
  // ABOR keeps what was sent, so the client that sent it knows where to go on.
  const position = part && scene.rules.hasAborted(connection, part) ? part.most : (answer ?? 0);
  const code = await connection.begin(`APPE ${path}`);
  const upload = scene.rules.appended(client.user, path, source, position, code);
  await began(scene, client, step, { line: `APPE ${path}`, code, upload });
}

/** The first half of a resume: of one of the user's parts, or of a file that the client has a longer copy of. */
async function askSize(scene, client, step) {
  const parts = step.resumesPart ? scene.rules.partsOf(client.user) : [];
  const path = parts[step.pick % parts.length]?.path ?? step.path;
  const { answer, refused, seen } = await scene.size(await scene.connect(client, step), path);
  scene.note(client, `SIZE ${path}, as ${step.start}: ${refused ? 554 : (answer ?? "none")}`);
  client.resume = { tool: step.start, path, answer, seen: refused ? undefined : seen };
}

/** The second half. Returns the upload if curl takes it for a success without sending anything. */
export async function resume(scene, client, step) {
  const { tool, path, answer, seen } = client.resume;
  client.resume = undefined;
  const startOver = () => STOR(scene, client, { ...step, path, reconnects: false });
  if (!seen || answer === undefined || (tool === "lftp" && answer === 0)) return startOver();
  const source = seen.part
    ? continuation(scene, seen.part)
    : scene.newSource(seen.content, seen.content.length + step.length);
  if (tool === "lftp" && answer > source.length) return startOver();
  if (tool === "curl" && answer >= source.length) {
    scene.note(client, `has nothing left to send of its ${source.length} bytes`);
    client.connection.ftp.destroy();
    return { kind: "staged", path, source };
  }
  const [command, offset] = tool === "curl" ? [`APPE ${path}`, 0] : [`STOR ${path}`, answer];
  const code = await client.connection.begin(command, { offset });
  const upload = scene.rules.resumed(client.user, path, source, answer, seen, code);
  // The tool gives up. On its connection the server would hold a later APPE to the same SIZE.
  if (!upload) client.connection.ftp.destroy();
  await began(scene, client, step, { line: offset ? `REST ${offset}, ${command}` : command, code, upload });
}

async function DELE(scene, client, step) {
  const { code } = await (await scene.connect(client, step)).ftp.ask(`DELE ${step.path}`);
  scene.note(client, `DELE ${step.path}: ${code}`);
  scene.rules.deleted(client.user, step.path, code);
}

async function RETR(scene, client, step) {
  const connection = await scene.connect(client, step);
  scene.note(client, `RETR ${step.path}`);
  checkDownload(step.path, await connection.download(step.path), scene.rules.contents);
}

async function move(scene, client, step, from, to) {
  const { ftp } = await scene.connect(client, step);
  scene.note(client, `renames ${from} to ${to}`);
  await ftp.expect(`RNFR ${from}`, 350);
  await ftp.expect(`RNTO ${to}`, 250);
}

async function rename(scene, client, step) {
  const [from, to] = [step.path, scene.paths[step.other]];
  if (from === to || !scene.rules.file(from)) return;
  await move(scene, client, step, from, to);
  scene.rules.renamed(client.user, from, to);
}

/** A new folder takes the old name, where an upload that goes by its path would land. */
async function renameFolder(scene, client, step) {
  const to = `old${++scene.folderRenames}`;
  await move(scene, client, step, "box", to);
  await client.connection.ftp.expect("MKD box", 257);
  scene.rules.renamedFolder("box", to);
}

export const IDLE_STEPS = { STOR, APPE, curl: askSize, lftp: askSize, DELE, RETR, rename, renameFolder };
