import { HAWSER } from "../paths.js";
import { freePort } from "../system/network.js";
import { run, versionFrom, type Command } from "../system/processes.js";
import type { Place, Recipe } from "./server.js";

function configure({ bench, port, ...place }: Place, keys: object): Command {
  const configuration = {
    listen: [{ host: "127.0.0.1", port }],
    tls: { cert: bench.cert, key: bench.key },
    anonymous: { home: bench.files.root, permissions: "elradfmw" },
    limits: { connections: 0, transferMemory: 0 },
    log: { level: "warn" },
    ...keys,
  };
  return [process.execPath, HAWSER, "-c", place.write("hawser.json", [JSON.stringify(configuration)])];
}

/** `keys` are added to the configuration. */
export const hawser = (keys: object = {}, name = "Hawser"): Recipe => ({
  name,
  command: (place) => configure(place, keys),
});

export const hawserFromFlags: Recipe = {
  name: "Hawser",
  command: ({ bench, port }) => [process.execPath, HAWSER, "-i", "127.0.0.1", "-p", `${port}`, "-d", bench.files.root],
};

export const redisVersion = (): string | undefined => versionFrom(["redis-server", "--version"]);

export const hawserWithRedis: Recipe = {
  name: "Redis on",
  async command(place) {
    const port = String(await freePort());
    place.launch(["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", place.folder]);
    await run(
      place.network.inside(["sh", "-c", `until redis-cli -h 127.0.0.1 -p ${port} ping; do sleep 0.02; done`]),
      10,
    );
    return configure(place, { redis: `redis://127.0.0.1:${port}` });
  },
};
