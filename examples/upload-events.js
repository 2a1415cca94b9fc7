// Refuses uploads that are not PDF, and reports the others: node upload-events.js FOLDER [PORT]
import { userTable } from "@hawser/auth";
import { createServer } from "@hawser/server";

const [home = ".", port = 2121] = process.argv.slice(2);
const server = createServer({
  authenticator: userTable([{ name: "ada", password: "secret", home, permissions: "elw" }]),
  hooks: {
    beforeCommand({ verb, path }) {
      if (verb === "STOR" && !path.endsWith(".pdf")) return { code: 553, text: "Only .pdf files, please." };
    },
    async beforePublish({ read }) {
      for await (const start of read()) {
        if (Buffer.from(start).toString("latin1", 0, 5) === "%PDF-") return undefined;
        break;
      }
      return { code: 550, text: "That is not a PDF." };
    },
  },
});
server.on("fileReceived", ({ user, path, bytes }) => console.log(JSON.stringify({ user, path, bytes })));
console.log("Listening on port", (await server.listen({ host: "127.0.0.1", port: Number(port) })).port);
