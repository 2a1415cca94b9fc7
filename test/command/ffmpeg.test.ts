// ffmpeg hangs up after each file without waiting for the reply, and seeks by ABOR.
import { join } from "node:path";
import { expect, test } from "vitest";
import { checksums, makeFolder } from "../support/folders.js";
import { startConfigured, startHawser } from "../support/hawser.js";
import { startHttp } from "../support/http.js";
import { succeed } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { eventually } from "../support/waiting.js";

const PICTURES = ["-f", "lavfi", "-i", "testsrc=duration=4:size=320x240:rate=10"];
const SOUND = ["-f", "lavfi", "-i", "sine=duration=60"];
const SEEKING = ["-ftp-write-seekable", 1];

test.for([
  { name: "o.jpg", input: [...PICTURES, "-frames", 1], remote: [] },
  { name: "renamed.jpg", input: [...PICTURES, "-frames", 1, "-atomic_writing", 1], remote: [] },
  { name: "o.ts", input: PICTURES, remote: [] },
  { name: "o.mp4", input: [...PICTURES, "-c:v", "mpeg4"], remote: SEEKING },
  { name: "o.wav", input: SOUND, remote: SEEKING },
  { name: "o.mkv", input: [...PICTURES, "-c:v", "mpeg4"], remote: SEEKING },
  {
    name: "o.m3u8",
    input: [...PICTURES, "-c:v", "mpeg2video", "-g", 5, "-hls_time", 0.5, "-hls_list_size", 0],
    remote: [],
  },
])("ffmpeg writes $name as it does to a local folder, also a second time", async ({ name, input, remote }, context) => {
  needs(context, "ffmpeg");
  const [server, local] = [await startHawser(["-w", "--workers", 2]), makeFolder()];
  for (const title of ["first", "second"]) {
    const quality = ["-metadata", `title=${title}`, "-q", title.length];
    const ffmpeg = (...output) =>
      succeed("ffmpeg", ["-v", "error", "-y", ...input, ...quality, "-bitexact", ...output]);
    await ffmpeg(join(local, name));
    await ffmpeg(...remote, `ftp://127.0.0.1:${server.port}/${name}`);
    await eventually(() => expect(checksums(server.home)).toEqual(checksums(local)));
  }
  expect(server.log().filter(({ level }) => level === "warn" || level >= 40)).toEqual([]);
});

test("a webhook hears of an unconfirmed file, and of a whole one where the user's setting says so", async (context) => {
  needs(context, "ffmpeg");
  const receiver = await startHttp(() => [204]);
  const server = await startConfigured(`
workers: 1
stateDir: state
events: { types: [fileReceived, unconfirmedFileReceived], webhook: { url: "${receiver.url}" } }
users:
  - { name: ada, password: secret, home: home, permissions: elrw }
  - { name: bob, password: secret, home: home, permissions: elrw, uploads: { unconfirmed: publish } }`);
  for (const name of ["ada", "bob"]) {
    const url = `ftp://${name}:secret@127.0.0.1:${server.port}/${name}.jpg`;
    await succeed("ffmpeg", ["-v", "error", ...PICTURES, "-frames", 1, url]);
  }
  const heard = () =>
    Object.fromEntries(receiver.requests.map(({ body }) => JSON.parse(body)).map(({ path, type }) => [path, type]));
  await eventually(() =>
    expect(heard()).toEqual({ "/ada.jpg": "unconfirmedFileReceived", "/bob.jpg": "fileReceived" }),
  );
});
