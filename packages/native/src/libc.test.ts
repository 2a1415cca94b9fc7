import { expect, test } from "vitest";
import { ERRNO, optional, systemError } from "./libc.js";

test.each([
  ["is tried again after a shortage of descriptors", ERRNO.EMFILE, "loaded and bound"],
  ["stays missing after any other failure", ERRNO.ENOSYS, undefined],
])("an optional value, and one built on it, %s", (_, errno, later) => {
  let failing = true;
  const library = optional(() => {
    if (failing) throw systemError("open", errno);
    return "loaded";
  });
  const calls = optional(() => library()?.concat(" and bound"));
  expect(calls()).toBeUndefined();
  failing = false;
  expect(calls()).toBe(later);
});
