import { defineConfig } from "vitest/config";

const INSTALLS = "test/install/**/*.test.ts";

// The installs are slow and need the registry, so they run apart, with `--mode install`.
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "install" ? [INSTALLS] : ["{packages,apps}/*/src/**/*.test.ts", "test/**/*.test.ts"],
    exclude: ["**/node_modules/**", ...(mode === "install" ? [] : [INSTALLS])],
    // The leak checks count a process's descriptors, so each file needs a process of its own.
    pool: "forks",
    globalSetup: "test/support/global-setup.ts",
    maxWorkers: 3,
    testTimeout: 30_000,
    hookTimeout: 30_000,
    // Built packages run as users get them, with their threads and native calls.
    server: { deps: { external: [/\/(packages|apps)\/[^/]+\/dist\//] } },
  },
}));
