import { Option, type Command } from "commander";

export interface StoreFlags {
  readonly config?: string;
  readonly file?: string;
}

/** Each of the others is named after the key that it sets. */
export interface AddFlags extends StoreFlags {
  readonly home: string;
}

function withStore(command: Command): Command {
  return command
    .option("-c, --config <file>", "the configuration that names the users file")
    .addOption(new Option("-f, --file <file>", "the users file itself").conflicts("config"));
}

export function addUserCommands(program: Command): void {
  const actions = () => import("./actions.js");
  program
    .command("hash")
    .description("print the argon2id hash of a password from a prompt or a pipe")
    .action(
      async () => void process.stdout.write(`${await (await import("./new-password.js")).askForNewPassword()}\n`),
    );

  const user = program.command("user").description("edit the users file");
  withStore(user.command("add <name>").description("add a user, with a password from a prompt or a pipe"))
    .requiredOption("-d, --home <folder>", "the folder that the user sees as /")
    .option("--permissions <letters>", "out of elradfmwMT (default: elr)")
    .option("--certificate <name>", "log in with this TLS certificate instead of a password")
    .option("--quota <size>", "for everything in the home")
    .option("--max-file-size <size>", "the largest upload")
    .option("--max-connections <count>", "connections at once")
    .option("--download-rate <size>", "bytes a second")
    .option("--upload-rate <size>", "bytes a second")
    .action(async (name: string, flags: AddFlags) => (await actions()).addUser(name, flags));
  withStore(user.command("passwd <name>").description("change a user's password")).action(
    async (name: string, flags: StoreFlags) => (await actions()).changePassword(name, flags),
  );
  withStore(user.command("remove <name>").description("remove a user, and leave their files")).action(
    async (name: string, flags: StoreFlags) => (await actions()).removeUser(name, flags),
  );
  withStore(user.command("list").description("list the users"))
    .option("--json", "print every key but the passwords")
    .action(async (flags: StoreFlags) => (await actions()).listUsers(flags));
}
