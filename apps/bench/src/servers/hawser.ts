import { HAWSER } from "../paths.js";
import { freePort } from "../system/network.js";
import { run, versionFrom, type Command } from "../system/processes.js";
import type { ServerContext, ServerSpec } from "./server.js";

export function configure({ bench, port, ...context }: ServerContext, keys: object): Command {
  const configuration = {
    listen: [{ host: "127.0.0.1", port }],
    tls: { cert: bench.cert, key: bench.key },
    anonymous: { home: bench.files.root, permissions: "elradfmw" },
    limits: { connections: 0, transferMemory: 0 },
    log: { level: "warn" },
    ...keys,
  };
  return [process.execPath, HAWSER, "-c", context.write("hawser.json", [JSON.stringify(configuration)])];
}

/** `keys` are added to the configuration. */
export const hawser = (keys: object = {}, name = "Hawser"): ServerSpec => ({
  name,
  command: (context) => configure(context, keys),
});

export const hawserFromFlags: ServerSpec = {
  name: "Hawser",
  command: ({ bench, port }) => [process.execPath, HAWSER, "-i", "127.0.0.1", "-p", `${port}`, "-d", bench.files.root],
};

export const redisVersion = (): string | undefined => versionFrom(["redis-server", "--version"]);

export const hawserWithRedis: ServerSpec = {
  name: "Redis on",
  async command(context) {
    const port = String(await freePort());
    context.launch(["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", context.folder]);
    await run(
      context.network.inside(["sh", "-c", `until redis-cli -h 127.0.0.1 -p ${port} ping; do sleep 0.02; done`]),
      10,
    );
    return configure(context, { redis: `redis://127.0.0.1:${port}` });
  },
};
