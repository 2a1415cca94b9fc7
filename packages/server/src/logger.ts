type LogMethod = (fields: object, message: string) => void;

/** The part of pino's interface that the server uses. What clients send goes in the fields, never in the message. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

const ignore = () => {};

export const silentLogger: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };
