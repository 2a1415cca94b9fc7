// Works through the jobs of `events: { queue: uploads }`: node queue-worker.js REDIS_URL [QUEUE]
import { Worker } from "bullmq";
import { Redis } from "ioredis";

const [url, queue = "uploads"] = process.argv.slice(2);
if (!url) throw new Error("Give the URL of the server's Redis.");

async function handle({ data: { id, type, user, path, bytes } }) {
  // An event can come twice, with the same id. Make the work safe to repeat, or store the id with its result.
  console.log(JSON.stringify({ id, type, user, path, bytes }));
}

const connection = new Redis(url, { maxRetriesPerRequest: null });
// Without removeOnComplete, BullMQ keeps every finished job.
const worker = new Worker(queue, handle, { connection, concurrency: 4, removeOnComplete: { age: 24 * 3600 } });
worker.on("error", (error) => console.error(error.message));

async function stop() {
  await worker.close();
  connection.disconnect();
}
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void stop());
