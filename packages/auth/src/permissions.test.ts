import { expect, onTestFinished, test, vi } from "vitest";
import { checkUser } from "./check-user.js";
import { readPermissions } from "./permission-words.js";
import { permissionsAt } from "./permissions.js";

const ALL = "elradfmwMT";

function warnings() {
  const spy = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return spy.mock.calls;
}

test.each(Object.entries({ read: "elr", Read: "elr", UPLOAD: "emw", write: ALL, all: ALL, None: "" }))(
  "the word %s grants %j, for a user and in an override",
  (permissions, letters) => {
    const user = { name: "ada", permissions: "e", overrides: [{ path: "/d", permissions }] };
    checkUser(user);
    expect([permissionsAt({ name: "ada", permissions }, "/"), permissionsAt(user, "/d/f")]).toEqual([letters, letters]);
  },
);

test.each(["delete", "download", "wrt", "ro", "read,write", "readonly", "reader", "raed", "read "])(
  "%j is refused, and grants nothing where nobody checked it",
  (permissions) => {
    const told = warnings();
    expect(() => checkUser({ name: "ada", permissions })).toThrow("use one of read, upload");
    expect(permissionsAt({ name: "ada", permissions }, "/")).toBe("");
    expect(told).toHaveLength(1);
  },
);

test.each(["ref", "lew", "rw", "rd", "dl", "adm", "free", "elder"])(
  "%s stays letters, with one warning",
  (permissions) => {
    const told = warnings();
    checkUser({ name: "ada", permissions });
    for (const path of ["/a", "/b"]) expect(permissionsAt({ name: "ada", permissions }, path)).toBe(permissions);
    expect(told.map(([message]) => message)).toEqual([expect.stringContaining("read as letters")]);
  },
);

test.each(["", "w", "lr", "rl", "lrw", "elr", "erad", "elrwam", ALL])("%j is plainly letters", (letters) => {
  expect(readPermissions(letters)).toEqual({ letters });
});

test.each([
  [{ home: "" }, "an empty home"],
  [{ overrides: [{ path: "/d", permissions: "all", recursive: "false" }] }, "without quotes"],
  [{ overrides: [{ path: "/d", permissions: "none", Recursive: true }] }, 'name it "recursive"'],
])("%j is refused", (settings, message) => {
  expect(() => checkUser({ name: "ada", ...settings })).toThrow(message);
});

test("the longest override that reaches a path counts, and the last of equals", () => {
  const overrides = [
    { path: "/a/b/", permissions: "e", recursive: true },
    { path: "/a/b", permissions: "l" },
    { path: "/x/../a", permissions: "r", recursive: true },
    { path: "/", permissions: "w" },
  ];
  const at = (path, inside) => permissionsAt({ name: "ada", permissions: "d", overrides }, path, inside);
  const paths = ["/", "/f", "/ab/f", "/a/f/g", "/a/b", "/a/b/c", "/a/b/c/d"];
  expect(paths.map((path) => at(path, false)).join("")).toBe("wwdrlle");
  expect(paths.map((path) => at(path, true)).join("")).toBe("wddrlee");
});

test("each override is read once, however many paths are asked about", () => {
  let reads = 0;
  const overrides = Array.from({ length: 1000 }, (_, at) => ({
    permissions: "none",
    get path() {
      reads++;
      return `/d${at}`;
    },
  }));
  for (let at = 0; at < 100; at++) expect(permissionsAt({ name: "ada", overrides }, `/d${at}/f`)).toBe("");
  expect(reads).toBe(1000);
});
