import { systemError, type SocketFileCalls, type SocketResult } from "@hawser/native";
import { lost, type DataConnection } from "../data/data-connection.js";

/**
 * Lets a disk thread use the connection's socket, and gives the bytes that it has moved. `use` gets a descriptor of its
 * own, since the connection's could pass to another client meanwhile; or none, if the process has none to spare.
 */
export async function lendSocket(
  connection: DataConnection,
  calls: SocketFileCalls,
  use: (socket: number | undefined) => Promise<SocketResult>,
): Promise<number> {
  const held = calls.hold(connection.descriptor());
  try {
    const { count, errno } = await use(held < 0 ? undefined : held);
    if (errno !== undefined) throw lost(systemError("socket", errno));
    return count;
  } finally {
    if (held >= 0) calls.release(held);
  }
}
