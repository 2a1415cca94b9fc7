/** Somebody who has logged in. */
export interface User {
  readonly name: string;
  /** The folder that the default disk storage shows as `/`. */
  readonly home?: string;
  /** Letters out of `elradfmwMT`; see `Permission`. The default is `elr`. */
  readonly permissions?: string;
  /** Marks a name that strangers share. */
  readonly anonymous?: boolean;
  readonly loginMessage?: string;
  readonly quitMessage?: string;
}

export interface Credentials {
  readonly name: string;
  readonly password: string;
  /** The client's IP address. */
  readonly address: string;
}

export interface Authenticator {
  /**
   * Resolves to the user, or to `undefined` if the credentials are wrong. Throwing means that the
   * answer is not known just now: the client is told to try again, and it counts as no failed login.
   */
  authenticate(credentials: Credentials): Promise<User | undefined> | User | undefined;
}

/** Asks each authenticator in turn until one accepts. */
export function firstOf(...authenticators: readonly Authenticator[]): Authenticator {
  return {
    async authenticate(credentials) {
      const outages: unknown[] = [];
      for (const authenticator of authenticators) {
        try {
          const user = await authenticator.authenticate(credentials);
          if (user) return user;
        } catch (error) {
          outages.push(error);
        }
      }
      // The source that was down might have known this user, so "wrong password" could be untrue.
      if (outages.length > 0) throw outages[0];
      return undefined;
    },
  };
}
