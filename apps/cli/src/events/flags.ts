export interface EventFlags {
  readonly config: string;
  readonly json?: boolean;
}
