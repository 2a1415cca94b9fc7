// Copies a file between two servers in constant memory: node server-to-server.js FROM_URL TO_URL PATH
import { pipeline } from "node:stream/promises";
import { connect } from "@hawser/client";

const [fromUrl, toUrl, path] = process.argv.slice(2);
const [from, to] = await Promise.all([connect(fromUrl), connect(toUrl)]);
try {
  await pipeline(from.createReadStream(path), to.createWriteStream(path));
} finally {
  await Promise.all([from.close(), to.close()]);
}
