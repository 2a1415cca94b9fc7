// The `events` subcommands alone.
import { createRequire } from "node:module";
import { addEventCommands } from "../../apps/cli/dist/events/commands.js";

const { Command } = createRequire(new URL("../../apps/cli/", import.meta.url))("commander");
const program = new Command("hawser");
addEventCommands(program);
await program.parseAsync();
