// An FTP server that misbehaves as a test tells it to.
import { once } from "node:events";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { TLSSocket } from "node:tls";
import { onTestFinished } from "vitest";
import { certificate } from "./certificate.js";

/** A listener on loopback that ends with the test, as do its connections. */
export async function listenFor(onConnection, host = "127.0.0.1") {
  const sockets = [];
  const listener = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    sockets.push(socket.on("error", () => {}));
    onConnection(socket);
  });
  onTestFinished(() => {
    listener.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(listener.listen(0, host), "listening");
  return listener.address().port;
}

export const secured = (socket) => new TLSSocket(socket, { isServer: true, ...certificate }).on("error", () => {});

/** A handler that sends these bytes over the data connection. */
export const sends = (bytes) => async (peer) => {
  peer.say("150 Here it comes.");
  (await peer.data).end(bytes);
  return "226 Done.";
};

const USUAL = {
  greeting: "220 Hello.",
  USER: "331 Password?",
  PASS: "230 In.",
  PWD: '257 "/"',
  CWD: "250 There.",
  REST: "350 Go on.",
  QUIT: "221 Bye.",
  ...Object.fromEntries(["TYPE", "NOOP", "PBSZ", "PROT"].map((verb) => [verb, "200 Fine."])),
  EPSV: async (peer) => `229 (|||${await peer.openPort()}|)`,
  AUTH(peer) {
    peer.say("234 Go on.");
    peer.use(secured(peer.socket.removeAllListeners("data")));
  },
};

/** Each key is a verb, or `greeting`. Its value is a reply, or a function of the peer and argument that may return one. */
export async function startScripted(script = {}) {
  const commands = [];
  const port = await listenFor((first) => {
    const peer = {
      say: (line) => peer.socket.write(`${line}\r\n`),
      async openPort() {
        let accept;
        peer.data = new Promise((resolve) => (accept = resolve));
        return listenFor(accept);
      },
      use(socket) {
        peer.socket = socket.on("end", () => socket.end());
        const lines = createInterface({ input: socket }).on("error", () => {});
        lines.on("line", (line) => {
          commands.push(line);
          void answer(line.split(" ")[0], line.replace(/^\S+ ?/, ""));
        });
      },
    };
    async function answer(verb, argument) {
      const handler = script[verb] ?? USUAL[verb] ?? "502 No.";
      const reply = typeof handler === "string" ? handler : await handler(peer, argument);
      if (typeof reply === "string") peer.say(reply);
    }
    peer.use(first);
    void answer("greeting");
  });
  return {
    port,
    commands,
    url: `ftp://127.0.0.1:${port}`,
    count: (verb) => commands.filter((line) => line.startsWith(verb)).length,
  };
}
