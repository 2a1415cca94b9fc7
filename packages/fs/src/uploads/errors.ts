import { StorageError } from "../storage-error.js";

export const invalidOffset = (text: string) => new StorageError("invalid-offset", { text });

export const changedSinceAsked = () => invalidOffset("The file has changed since SIZE was answered; ask again.");

// Permanent, since a client that is told to try again would resume on the other upload's bytes.
export const superseded = () =>
  new StorageError("denied", { text: "Another connection has written, moved or deleted this file meanwhile." });
