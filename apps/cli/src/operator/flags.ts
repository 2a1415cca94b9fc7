export interface AdminFlags {
  readonly config?: string;
  readonly url?: string;
  readonly json?: boolean;
  readonly user?: boolean;
  readonly for?: number;
}
