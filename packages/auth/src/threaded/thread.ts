// Runs on the pool.
import { userModule } from "@hawser/pool";
import type { Authenticator, Credentials, User } from "../authenticator.js";

/** Without credentials it only loads the module. */
export default async function run(credentials: Credentials | null): Promise<User | undefined> {
  const authenticator = await userModule<Authenticator>(["authenticate"]);
  return credentials ? authenticator.authenticate(credentials) : undefined;
}
