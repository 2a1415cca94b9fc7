const CR = 0x0d;
const LF = 0x0a;

/** Converts the line ends of one stream, however it is cut into chunks. */
export interface LineEndConverter {
  convert(chunk: Uint8Array): Buffer;
  /** What was held back when the stream ended. */
  flush(): Buffer;
}

/** Local text to the wire: a bare LF becomes CRLF, and a CRLF stays as it is. */
export function toNetworkLineEnds(): LineEndConverter {
  let previous = 0;
  return {
    convert(chunk) {
      const output = Buffer.allocUnsafe(chunk.length * 2);
      let length = 0;
      for (const byte of chunk) {
        if (byte === LF && previous !== CR) output[length++] = CR;
        output[length++] = previous = byte;
      }
      return output.subarray(0, length);
    },
    flush: () => Buffer.alloc(0),
  };
}

/** The wire to local text: CRLF becomes LF, and any other CR stays. */
export function fromNetworkLineEnds(): LineEndConverter {
  let holdingCr = false;
  return {
    convert(chunk) {
      const output = Buffer.allocUnsafe(chunk.length + 1);
      let length = 0;
      for (const byte of chunk) {
        if (holdingCr && byte !== LF) output[length++] = CR;
        holdingCr = byte === CR;
        if (!holdingCr) output[length++] = byte;
      }
      return output.subarray(0, length);
    },
    flush: () => (holdingCr ? Buffer.of(CR) : Buffer.alloc(0)),
  };
}
