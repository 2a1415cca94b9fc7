import { checkFolder } from "../folders.js";
import { dictionary, list, mapping, orAbsent, section } from "./shapes.js";
import { storageKeys } from "./storage.js";
import { systemAccountsSection } from "./system-accounts.js";
import { userEntry, userSettings } from "./users.js";
import { duration, hostPath, httpUrl, positiveDuration, text } from "./values.js";

export const loginKeys = (folder: string) => ({
  users: list(userEntry(folder, checkFolder)).describe("Virtual users."),
  usersFile: hostPath(folder).describe("More users, in the file that `hawser user` edits."),
  rememberPasswords: duration.describe("How long a verified password is not hashed again. Default 5m; 0 turns it off."),
  anonymous: section({ ...userSettings(folder, checkFolder), ...storageKeys(folder, checkFolder) }).describe(
    "Let anybody in as anonymous or ftp.",
  ),
  systemAccounts: systemAccountsSection(folder),
  httpAuth: orAbsent(
    mapping({
      url: httpUrl.describe("It gets the credentials and answers with the user."),
      timeout: positiveDuration.optional().describe("After this, the client is told to try again."),
      headers: dictionary(text).optional().describe("Sent with each request."),
      defaults: section(userSettings(folder, checkFolder)).optional().describe("For what the answer leaves out."),
    }),
  ).describe("Ask an HTTP endpoint who may log in."),
});
