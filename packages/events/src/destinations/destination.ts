export interface Destination {
  /** There is something new to send. */
  wake(): void;
  /** What is under way stays in the outbox. */
  close(): Promise<void>;
}
