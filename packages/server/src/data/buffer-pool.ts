const BUFFER_SIZE = 1024 * 1024;
const MAX_BUFFERS = 16;

const idle: Buffer[] = [];
let made = 0;

/** A large buffer, or `undefined` while all are in use. Reusing them spares the allocator and the collector. */
export function takeBuffer(): Buffer | undefined {
  if (idle.length > 0 || made === MAX_BUFFERS) return idle.pop();
  made++;
  return Buffer.allocUnsafeSlow(BUFFER_SIZE);
}

/** Only once no read or write refers to it. */
export function returnBuffer(buffer: Buffer | undefined): void {
  if (buffer) idle.push(buffer);
}
