// Refuses uploads by their content. Nobody ever sees a refused file, and an old one of that name stays.
//
//   plugins:
//     - module: ./content-filter.js
//       options: { allow: [jpeg, pdf] }

const SIGNATURES = { jpeg: "ffd8ff", png: "89504e47", pdf: "25504446" };

async function startOf(chunks) {
  let start = Buffer.alloc(0);
  for await (const chunk of chunks) {
    start = Buffer.concat([start, chunk.subarray(0, 4)]);
    if (start.length >= 4) break;
  }
  return start.toString("hex");
}

/** @type {import("@hawser/host").Plugin<{ allow?: (keyof typeof SIGNATURES)[] }>} */
export default function contentFilter({ options: { allow = ["jpeg"] }, logger }) {
  const unknown = allow.find((kind) => !(kind in SIGNATURES));
  if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(SIGNATURES).join(", ")}`);
  return {
    hooks: {
      async beforePublish({ read, path, user }) {
        const start = await startOf(read());
        if (allow.some((kind) => start.startsWith(SIGNATURES[kind]))) return undefined;
        logger.warn({ user: user.name, path }, "An upload was refused for its content");
        return { code: 550, text: `Only these kinds of file are taken: ${allow.join(", ")}.` };
      },
    },
  };
}
