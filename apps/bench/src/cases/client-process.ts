// Moves files with a client library and prints the seconds, from connecting to the last reply.
// It is a program of its own so that it can join the server's network namespace.
import { connect } from "@hawser/client";
import { Client } from "basic-ftp";

const [library, action, port, from = "", to = ""] = process.argv.slice(2);
const address = { host: "127.0.0.1", port: Number(port) };

async function withHawser(): Promise<void> {
  const ftp = await connect(address);
  await (action === "download" ? ftp.download(from, to) : ftp.upload(from, to));
  ftp.destroy();
}

async function withBasicFtp(): Promise<void> {
  const ftp = new Client();
  await ftp.access(address);
  await (action === "download" ? ftp.downloadTo(to, from) : ftp.uploadFrom(from, to));
  ftp.close();
}

const began = performance.now();
await (library === "hawser" ? withHawser() : withBasicFtp());
console.log((performance.now() - began) / 1000);
