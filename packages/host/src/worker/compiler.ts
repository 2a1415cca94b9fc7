/**
 * Node 20's compiler inlines the whole way of a command into each of its callers. With less of that, a fresh worker
 * spends a third less on compiling. Only once Node's own modules are loaded, since it voids their cached code.
 */
export function inlineLess(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  process.getBuiltinModule("node:v8").setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
}
