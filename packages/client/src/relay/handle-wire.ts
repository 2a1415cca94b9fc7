// The only place that uses Node's internals: its TCP handles, without the streams that cost more than a small file.
import { getSystemErrorName } from "node:util";
import type { Endpoint } from "@hawser/protocol";
import { ignore } from "../connection/waiting.js";
import type { Wire, WireEvents } from "./wire.js";

// Later versions get sockets, until the tests have passed on them.
const NEWEST_TESTED_NODE = 24;
// UV_EOF, which is the same on every system.
const END_OF_FILE = -4095;

interface Request {
  oncomplete(status: number): void;
  /** Keeps what is being written from the garbage collector. */
  buffer?: Buffer;
}

/** The numbers that its methods give are 0, or a negated errno. */
interface Handle {
  onread(): void;
  connect(request: Request, host: string, port: number): number;
  connect6(request: Request, host: string, port: number): number;
  useUserBuffer(buffer: Buffer): void;
  readStart(): number;
  writeBuffer(request: Request, bytes: Buffer): number;
  reset(done: () => void): number;
  close(): void;
}

interface Internals {
  readonly TCP: new (type: number) => Handle;
  readonly TCPConnectWrap: new () => Request;
  readonly WriteWrap: new () => Request;
  readonly constants: { readonly SOCKET: number };
  readonly streamBaseState: Int32Array;
  readonly kReadBytesOrError: number;
  readonly kLastWriteWasAsync: number;
}

const PARTS = [
  "TCP",
  "TCPConnectWrap",
  "WriteWrap",
  "constants",
  "streamBaseState",
  "kReadBytesOrError",
  "kLastWriteWasAsync",
] as const;

function loadInternals(): Internals | undefined {
  if ("bun" in process.versions || "deno" in process.versions) return undefined;
  if (Number.parseInt(process.versions.node) > NEWEST_TESTED_NODE) return undefined;
  const { binding } = process as { binding?: (name: string) => object };
  // Under --pending-deprecation it has another name, and would print a warning.
  if (binding?.name !== "binding" || "permission" in process) return undefined;
  const found: Partial<Internals> = { ...binding("stream_wrap"), ...binding("tcp_wrap") };
  return PARTS.every((name) => found[name] !== undefined) ? (found as Internals) : undefined;
}

function systemError(syscall: string, errno: number): Error {
  const code = getSystemErrorName(errno);
  return Object.assign(new Error(`${syscall} ${code}`), { code, errno, syscall });
}

class HandleWire implements Wire {
  readonly #node: Internals;
  readonly #events: WireEvents;
  #handle: Handle | undefined;
  #established = false;

  constructor(node: Internals, events: WireEvents) {
    this.#node = node;
    this.#events = events;
  }

  connect({ host, port }: Endpoint): void {
    const handle = (this.#handle = new this.#node.TCP(this.#node.constants.SOCKET));
    this.#established = false;
    const request = new this.#node.TCPConnectWrap();
    request.oncomplete = (status) => handle === this.#handle && this.#connected(handle, status);
    const status = host.includes(":") ? handle.connect6(request, host, port) : handle.connect(request, host, port);
    if (status !== 0) this.#connected(handle, status);
  }

  write(bytes: Buffer): void {
    const handle = this.#handle;
    if (!handle) return;
    const request = new this.#node.WriteWrap();
    const status = handle.writeBuffer(request, bytes);
    if (status !== 0 || !this.#node.streamBaseState[this.#node.kLastWriteWasAsync]) return this.#written(status);
    request.buffer = bytes;
    request.oncomplete = (outcome) => handle === this.#handle && this.#written(outcome);
  }

  close(): void {
    this.#handle?.close();
    this.#handle = undefined;
  }

  reset(): void {
    // Without a connection a reset can fail, and then nothing closes the handle any more.
    if (!this.#established) return this.close();
    this.#handle?.reset(ignore);
    this.#handle = undefined;
  }

  #connected(handle: Handle, status: number): void {
    if (status !== 0) return this.#events.onError(systemError("connect", status));
    this.#established = true;
    this.#events.onConnect();
    const { inlet } = this.#events;
    if (!inlet) return;
    handle.onread = this.#read;
    handle.useUserBuffer(inlet);
    const outcome = handle.readStart();
    if (outcome !== 0) this.#events.onError(systemError("read", outcome));
  }

  readonly #read = () => {
    const count = this.#node.streamBaseState[this.#node.kReadBytesOrError] ?? 0;
    if (count >= 0) this.#events.onBytes(count);
    else if (count === END_OF_FILE) this.#events.onDone();
    else this.#events.onError(systemError("read", count));
  };

  #written(status: number): void {
    if (status === 0) this.#events.onDone();
    else this.#events.onError(systemError("write", status));
  }
}

/** `undefined` where the internals are not known to be as described here. */
export function handleWire(events: WireEvents): Wire | undefined {
  const internals = process.env.HAWSER_NATIVE === "0" ? undefined : loadInternals();
  return internals && new HandleWire(internals, events);
}
