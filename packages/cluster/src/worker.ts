// The program that each worker runs.
import cluster from "node:cluster";
import type { Socket } from "node:net";
import type { ListenOptions, Server } from "@hawser/server";
import { followLoad, handleOf, socketOf, type SocketHandle } from "./balance.js";
import type { ServerModule } from "./cluster.js";
import { isOurs, ORPHAN_LIFETIME, type Assignment, type ToPrimary, type ToWorker } from "./messages.js";
import { Questions, type Answerer } from "./questions.js";
import { stateClient } from "./state-client.js";

const DRAIN_ON_SIGTERM = 30_000;

// The callback keeps a closed channel from raising an error; the disconnect handler deals with that.
const send = (message: ToPrimary) => void process.send?.(message, undefined, undefined, () => {});
const { state, receive } = stateClient((requests) => send({ hawser: "state", requests }));
const updateListeners: ((data: unknown) => void)[] = [];
let answer: Answerer = () => undefined;
const questions = new Questions(send, (question) => answer(question));
let server: Server | undefined;
let ahead = false;
// Updates wait for the start, during which the module adds its listeners.
let started: Promise<void> | undefined;

function handOver(socket: Socket, { implicitTls }: ListenOptions): boolean {
  const message: ToPrimary = { hawser: "handover", implicitTls };
  process.send?.(message, handleOf(socket) as unknown as Socket, undefined, () => socket.destroy());
  return true;
}

async function start({ module, data, listen }: Assignment): Promise<void> {
  const { default: exported } = (await import(module)) as { default?: ServerModule | { default?: ServerModule } };
  // Compiled to CommonJS, a module has its default export one level down.
  const create = typeof exported === "function" ? exported : exported?.default;
  if (typeof create !== "function")
    throw new TypeError(`${module} must export a default function that returns a server.`);
  server = await create({
    sharedState: state,
    data,
    onUpdate: (listener) => void updateListeners.push(listener),
    askPrimary: (question) => questions.ask(question),
    onQuestion: (given) => void (answer = given),
  });
  const addresses = [];
  followLoad(server, (load) => send({ hawser: "load", load }));
  for (const options of listen) {
    const divert = (socket: Socket) => handOver(socket, options);
    const listening = await server.listen({
      ...options,
      // Only while it is needed, since the server must make a stream of every connection that it shows.
      get divert() {
        return ahead ? divert : undefined;
      },
    });
    addresses.push(listening);
  }
  send({ hawser: "listening", addresses });
}

async function update(data: unknown): Promise<void> {
  await started;
  for (const listener of updateListeners) listener(data);
  send({ hawser: "updated" });
}

function report(error: unknown): void {
  const {
    message = String(error),
    code,
    address,
    port,
  } = (error ?? {}) as Partial<Error & { code: string; address: string; port: number }>;
  send({ hawser: "failed", failure: { message, code, address, port } });
}

function close(drain: number): void {
  void Promise.resolve(server?.close({ drain })).finally(() => process.exit(0));
}

function retire(patience: number): void {
  setTimeout(() => close(Infinity), patience);
  void server?.stopAccepting().then(() => close(0));
}

process.on("message", (received, handle) => {
  if (!isOurs(received)) return;
  const message = received as ToWorker;
  if (message.hawser === "state") receive(message.answers);
  else if (message.hawser === "ahead") ahead = message.ahead;
  else if (message.hawser === "handover") server?.accept(socketOf(handle as SocketHandle), message);
  else if (message.hawser === "ping") send({ hawser: "pong" });
  else if (message.hawser === "question" || message.hawser === "answer") void questions.receive(message);
  else if (message.hawser === "retire") retire(message.patience);
  else if (message.hawser === "close") close(message.drain);
  else if (message.hawser === "update") update(message.data).catch(report);
  else started = start(message).catch(report);
});

// A terminal signals the whole process group, and the primary decides what follows.
process.on("SIGINT", () => {});
process.on("SIGHUP", () => {});
process.on("SIGTERM", () => close(DRAIN_ON_SIGTERM));

process.prependListener("disconnect", () => {
  // Otherwise node:cluster exits at once.
  if (cluster.worker) cluster.worker.exitedAfterDisconnect = true;
  questions.close();
  setTimeout(() => process.kill(process.pid, "SIGKILL"), ORPHAN_LIFETIME);
  close(0);
});

send({ hawser: "hello" });

// If this fails, it fails again at the start, which reports it.
for (const module of process.argv.splice(2)) import(module).catch(() => {});
