import type { UserStore } from "@hawser/config";
import { Option, type Command } from "commander";
import type { AddFlags, StoreFlags } from "./flags.js";

function withStore(command: Command): Command {
  return command
    .option("-c, --config <file>", "the configuration that names the users file")
    .option("--redis", "edit the users in Redis, even though there is a users file")
    .addOption(new Option("-f, --file <file>", "the users file itself").conflicts(["config", "redis"]));
}

async function act(
  flags: StoreFlags,
  work: (actions: typeof import("./actions.js"), store: UserStore) => Promise<void>,
) {
  const [actions, { withStore: using }] = await Promise.all([import("./actions.js"), import("./open-store.js")]);
  await using(flags, (store) => work(actions, store));
}

export function addUserCommands(program: Command): void {
  program
    .command("hash")
    .description("print the argon2id hash of a password from a prompt or a pipe")
    .action(
      async () => void process.stdout.write(`${await (await import("./new-password.js")).askForNewPassword()}\n`),
    );

  const user = program.command("user").description("edit the users file, or the users in Redis");
  withStore(user.command("add <name>").description("add a user, with a password from a prompt or a pipe"))
    .requiredOption("-d, --home <folder>", "the folder that the user sees as /")
    .option("--permissions <rights>", "read (the default), upload, write, all, none, or letters of elradfmwMT")
    .option("--certificate <name>", "log in with this TLS certificate instead of a password")
    .option("--quota <size>", "for everything in the home")
    .option("--max-file-size <size>", "the largest upload")
    .option("--max-connections <count>", "connections at once")
    .option("--download-rate <size>", "bytes a second")
    .option("--upload-rate <size>", "bytes a second")
    .action(async (name: string, flags: AddFlags) => act(flags, ({ addUser }, store) => addUser(store, name, flags)));
  withStore(user.command("passwd <name>").description("change a user's password")).action(
    async (name: string, flags: StoreFlags) => act(flags, ({ changePassword }, store) => changePassword(store, name)),
  );
  withStore(user.command("remove <name>").description("remove a user, and leave their files")).action(
    async (name: string, flags: StoreFlags) => act(flags, ({ removeUser }, store) => removeUser(store, name)),
  );
  withStore(user.command("list").description("list the users"))
    .option("--json", "print every key but the passwords")
    .action((flags: StoreFlags & { json?: boolean }) => act(flags, ({ listUsers }, store) => listUsers(store, flags)));
}
