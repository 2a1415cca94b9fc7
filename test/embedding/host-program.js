import { connect } from "@hawser/client";
import { startHost } from "@hawser/host";

const [concurrency, folder] = process.argv.slice(2);
const config = {
  concurrency,
  workers: 1,
  listen: { host: "127.0.0.1", port: 0 },
  anonymous: { home: "home" },
  admin: { token: "token", port: 0 },
  log: { file: "log" },
  banner: "One",
};
const host = await startHost(config, { folder });
const visit = () => connect({ host: "127.0.0.1", port: host.addresses[0].port });

const first = await visit();
const headers = { authorization: "Bearer token", connection: "close" };
const seen = {
  first: first.welcome,
  names: await first.names(),
  admin: (await fetch(`http://127.0.0.1:${host.admin.port}/api/hosts`, { headers })).status,
  refusal: await host.reload({ ...config, baner: "Two" }).catch((error) => error.message),
  signalListeners: ["SIGHUP", "SIGTERM", "SIGINT"].flatMap((signal) => process.listeners(signal)).length,
};
await host.reload({ ...config, banner: "Two" });
const second = await visit();
await Promise.all([first.close(), second.close()]);
await host.close();
console.log(JSON.stringify({ ...seen, second: second.welcome }));
