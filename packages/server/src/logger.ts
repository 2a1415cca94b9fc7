type LogMethod = (fields: object, message: string) => void;

export type Level = "debug" | "info" | "warn" | "error";

/** The part of pino's interface that the server uses. What clients send goes in the fields, never in the message. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
  /** Spares the server from making lines that would be dropped. */
  isLevelEnabled?(level: string): boolean;
}

const ignore = () => {};

export const silentLogger: Logger = {
  debug: ignore,
  info: ignore,
  warn: ignore,
  error: ignore,
  isLevelEnabled: () => false,
};
