// Lets in any camera whose password is derived from its name, each into its own folder:
// CAMERA_SECRET=... node custom-authenticator.js FOLDER [PORT]
import { createHmac } from "node:crypto";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { verifyPassword } from "@hawser/auth";
import { createServer } from "@hawser/server";

const [root = ".", port = 2121] = process.argv.slice(2);

const authenticator = {
  async authenticate({ name, password }) {
    // The name becomes a folder, so only safe ones may pass.
    if (!/^camera-\d+$/.test(name)) return undefined;
    const expected = createHmac("sha256", process.env.CAMERA_SECRET).update(name).digest("base64url");
    if (!(await verifyPassword(password, `plain:${expected}`))) return undefined;
    const home = join(root, name);
    await mkdir(home, { recursive: true });
    return { name, home, permissions: "elmw", quota: 10e9 };
  },
};

const server = createServer({ authenticator });
console.log("Listening on port", (await server.listen({ host: "127.0.0.1", port: Number(port) })).port);
