// `hawser mirror` beside lftp where round trips, not CPU time, set the speed.
import { join } from "node:path";
import { vsftpdWith } from "../servers/peers.js";
import { withServer, type Server } from "../servers/server.js";
import type { Bench } from "../system/context.js";
import { canDelay, FAR, withDelay } from "../system/delay.js";
import { compareTrees } from "../system/files.js";
import { mirrorCommands, requireRival, secondsOf } from "./clients.js";
import { sideBySide, Unavailable, type Finding } from "./finding.js";
import { takeTurns, type Contender } from "./turns.js";

const ROUND_TRIP = 40;
const FILE_SIZE = 8192;

const VARIANTS = [
  { label: "down", uploads: false, tls: false },
  { label: "up", uploads: true, tls: false },
  { label: "TLS down", uploads: false, tls: true },
  { label: "TLS up", uploads: true, tls: true },
];

const distantVsftpd = vsftpdWith({
  // The namespace has only loopback and the slow link.
  listen_address: "0.0.0.0",
  // PASV would otherwise name the near end, and data would miss the delay.
  pasv_address: FAR,
  anon_mkdir_write_enable: "YES",
  anon_other_write_enable: "YES",
  anon_umask: "022",
});

async function measure(bench: Bench, server: Server): Promise<Finding[]> {
  const { files } = bench;
  const count = bench.scale(200, 4);
  const source = files.tree(count, bench.scale(10, 2), FILE_SIZE);
  const original = join(files.root, source);
  const findings: Finding[] = [];
  for (const { label, uploads, tls } of VARIANTS) {
    const [from, to] = uploads ? [original, "incoming"] : [source, join(files.root, "incoming")];
    const commands = mirrorCommands({ uploads, from, to, port: server.port }, FAR, tls ? bench.cert : undefined);
    const contenders = new Map<string, Contender>();
    for (const [name, command] of Object.entries(commands)) {
      contenders.set(name, () =>
        files.withIncoming(async (copy) => {
          const seconds = await secondsOf(server, command, bench.limit * 4);
          compareTrees(original, copy);
          return count / seconds;
        }),
      );
    }
    findings.push(...sideBySide(label, await takeTurns(bench, contenders), "files/s"));
  }
  return findings;
}

export async function distantMirror(bench: Bench): Promise<Finding[]> {
  requireRival("lftp");
  if (!bench.isolated)
    throw new Unavailable("It needs a network namespace: root with CAP_SYS_ADMIN, and unshare, nsenter and ip.");
  if (!(await canDelay()))
    throw new Unavailable("It needs /dev/net/tun: sudo modprobe tun, or give the container that device.");
  return withServer(bench, distantVsftpd, (server) =>
    withDelay(server.network, ROUND_TRIP, () => measure(bench, server)),
  );
}
