import { fileURLToPath } from "node:url";

export const inProject = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

export const HAWSER = inProject("apps/cli/dist/main.js");
