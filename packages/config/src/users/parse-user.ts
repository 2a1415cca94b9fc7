import { checkFolder } from "../folders.js";
import { userEntry } from "../schema/users.js";
import { userWarnings } from "../warnings.js";
import { objectAsYaml } from "../yaml/from-object.js";

export function readUser(settings: object, folder: string) {
  const user = objectAsYaml("", settings).read(userEntry(folder, checkFolder));
  return { user, warnings: [...userWarnings(user, [])].map(([key, message]) => ({ key, message })) };
}
