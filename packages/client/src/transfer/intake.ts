import type { OnReadOpts, Socket } from "node:net";

const RING_SIZE = 4 * 1024 * 1024;
const READ_SIZE = 512 * 1024;
// A paused TLS socket still delivers what it has buffered, so reading stops well before the ring is full.
const HIGH_WATER = RING_SIZE - 3 * READ_SIZE;
// Deno's TLS delivers megabytes after a pause, which would overwrite the ring.
const USES_RING = !("Deno" in globalThis || "Bun" in globalThis);

const rings = new WeakMap<object, Buffer>();

/** Receives into one ring of reused memory, where a stream would allocate for every read. */
export class Intake {
  readonly #ring: Buffer;
  /** From a socket that was made without `onread`. */
  readonly #chunks: Buffer[] = [];
  #socket: Socket | undefined;
  #taken = 0;
  #lent = 0;
  #paused = false;
  received = 0;
  onBytes = () => {};

  /** A connection's transfers follow each other, so those of one `owner` share their memory. */
  constructor(owner: object) {
    this.#ring = rings.get(owner) ?? Buffer.allocUnsafeSlow(RING_SIZE);
    rings.set(owner, this.#ring);
  }

  /** For a socket that is still to be made. */
  readonly onread: OnReadOpts | undefined = USES_RING
    ? { buffer: () => this.#room(), callback: (count) => this.#filled(count) }
    : undefined;

  attach(socket: Socket): void {
    this.#socket = socket;
    socket.on("data", (chunk: Buffer) => {
      this.#chunks.push(chunk);
      if (!this.#filled(chunk.length)) socket.pause();
    });
    if (!this.#paused) socket.resume();
  }

  /** What has arrived, perhaps nothing. It is valid until the next call. */
  borrow(): Buffer {
    this.#taken += this.#lent;
    const bytes = this.#chunks.length > 0 ? Buffer.concat(this.#chunks.splice(0)) : this.#fromRing();
    this.#lent = bytes.length;
    if (this.#paused && this.received - this.#taken < HIGH_WATER) {
      this.#paused = false;
      this.#socket?.resume();
    }
    return bytes;
  }

  #fromRing(): Buffer {
    const start = this.#taken % RING_SIZE;
    return this.#ring.subarray(start, start + Math.min(this.received - this.#taken, 2 * READ_SIZE));
  }

  #room(): Buffer {
    const start = this.received % RING_SIZE;
    return this.#ring.subarray(start, start + READ_SIZE);
  }

  #filled(count: number): boolean {
    this.received += count;
    this.#paused = this.received - this.#taken >= HIGH_WATER;
    this.onBytes();
    return !this.#paused;
  }
}
