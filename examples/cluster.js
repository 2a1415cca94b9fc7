// Runs a server module on one worker per CPU: node cluster.js FOLDER [PORT]
import { startCluster } from "@hawser/cluster";

const [home = ".", port = 2121] = process.argv.slice(2);
const cluster = await startCluster({
  module: new URL("cluster-module.js", import.meta.url),
  data: { home },
  listen: { host: "127.0.0.1", port: Number(port) },
});
console.log("Listening on port", cluster.addresses[0].port);
process.once("SIGTERM", () => void cluster.close({ drain: 30_000 }));
