import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/**
 * Stands between a clear-text client and the server. Once `dropAfter` bytes have been uploaded, the client's
 * connections are reset and the server is told nothing, as when a mobile link or a NAT entry goes.
 */
export async function startRelay(serverPort, dropAfter) {
  const [sockets, listeners, abandoned] = [[], [], []];
  const relay = { uploaded: 0, dropped: false, commands: "", afterDrop: [] };

  async function listen(target, onLink) {
    const listener = createServer({ allowHalfOpen: true }, (near) => {
      const far = connect({ port: target, host: "127.0.0.1", allowHalfOpen: true });
      for (const socket of [near, far]) sockets.push(socket.on("error", () => {}));
      onLink(near, far);
    });
    listeners.push(listener);
    await once(listener.listen(0, "127.0.0.1"), "listening");
    return listener.address().port;
  }

  function linkData(near, far, control) {
    far.pipe(near);
    near.on("end", () => near.destroyed || far.end());
    near.on("data", (chunk) => {
      const room = relay.dropped ? chunk.length : Math.min(chunk.length, dropAfter - relay.uploaded);
      relay.uploaded += room;
      if (relay.dropped) relay.afterDrop.push(chunk);
      if (relay.dropped || relay.uploaded < dropAfter) return void far.write(chunk);
      relay.dropped = true;
      abandoned.push({ data: far, control: control.far, rest: chunk.subarray(room) });
      near.pause();
      far.write(chunk.subarray(0, room), () => [near, control.near].forEach((socket) => socket.resetAndDestroy()));
    });
  }

  relay.port = await listen(serverPort, (near, far) => {
    let turn = Promise.resolve();
    near.on("data", (chunk) => (relay.commands += chunk)).pipe(far);
    far.on("data", (chunk) => {
      turn = turn.then(async () => {
        const text = chunk.toString("latin1");
        const [, port] = /\(\|\|\|(\d+)\|\)/.exec(text) ?? [];
        const own = port && (await listen(Number(port), (...data) => linkData(...data, { near, far })));
        near.write(own ? text.replace(`|${port}|`, `|${own}|`) : text, "latin1");
      });
    });
    far.on("end", () => void turn.then(() => near.end()));
  });

  /** The dropped link comes back with more bytes, and ends. Resolves once the server has closed it. */
  relay.wake = () =>
    Promise.all(
      abandoned.map(({ data, control, rest }) => {
        data.end(Buffer.concat([rest, Buffer.from("stale")]));
        return once(control.end("QUIT\r\n"), "close");
      }),
    );

  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    for (const listener of listeners) listener.close();
  });
  return relay;
}
