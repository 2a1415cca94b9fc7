// What a new version of a file takes from the old one, and the note that names a part's file.
import * as fs from "node:fs";
import { attributeCalls } from "@hawser/native";
import { decodeUtf8, encodeUtf8 } from "@hawser/protocol";
import { attempt } from "../attempt.js";

const ACL = "system.posix_acl_access";
const LABEL = "user.hawser.name";
// These grant powers to the old content, or vouch for it.
const NOT_INHERITED = new Set(["security.capability", "security.ima", "security.evm", LABEL]);
const ACL_ENTRY = { first: 4, size: 8, rights: 2, owningGroup: 0x04 };

/** Leaves the owning group no more than `rights`. */
function limitOwningGroup(acl: Buffer, rights: number): void {
  for (let at = ACL_ENTRY.first; at + ACL_ENTRY.size <= acl.length; at += ACL_ENTRY.size) {
    if (acl.readUInt16LE(at) !== ACL_ENTRY.owningGroup) continue;
    acl.writeUInt16LE(acl.readUInt16LE(at + ACL_ENTRY.rights) & rights, at + ACL_ENTRY.rights);
  }
}

function copyAttributes(descriptor: number, path: Buffer, groupRights: number): "no-acl" | "copied" | "acl-lost" {
  const calls = attributeCalls();
  if (!calls) return "no-acl";
  const names = (attempt(() => calls.list(path)) ?? []).filter((name) => !NOT_INHERITED.has(name));
  // Such as the ACL that a directory hands to each new file.
  for (const name of attempt(() => calls.list(descriptor)) ?? []) {
    if (!names.includes(name) && !name.startsWith("security.")) attempt(() => calls.remove(descriptor, name));
  }
  const failed = names.filter(
    (name) =>
      !attempt(() => {
        const value = calls.get(path, name);
        if (name === ACL) limitOwningGroup(value, groupRights);
        calls.set(descriptor, name, value);
        return true;
      }),
  );
  return !names.includes(ACL) ? "no-acl" : failed.includes(ACL) ? "acl-lost" : "copied";
}

/** As far as it can: only root can give a file away, and some filesystems keep neither owner nor mode. */
export function inherit(descriptor: number, path: string | Buffer): void {
  const old = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!old?.isFile()) return;
  const own = fs.fstatSync(descriptor);
  const keepsGroup = own.gid === old.gid || attempt(() => (fs.fchownSync(descriptor, -1, old.gid), true));
  if (own.uid !== old.uid) attempt(() => fs.fchownSync(descriptor, old.uid, -1));
  // The old group's rights must not pass to another group, nor an ACL's mask to the group.
  const othersRights = old.mode & 0o7;
  const acl = copyAttributes(descriptor, Buffer.from(path), keepsGroup ? 0o7 : othersRights);
  const groupRights = acl === "copied" || (acl === "no-acl" && keepsGroup) ? 0o7 : othersRights;
  attempt(() => fs.fchmodSync(descriptor, old.mode & (0o707 | (groupRights << 3))));
}

export function setLabel(descriptor: number, name: string | undefined): void {
  const calls = attributeCalls();
  attempt(() =>
    name === undefined ? calls?.remove(descriptor, LABEL) : calls?.set(descriptor, LABEL, encodeUtf8(name)),
  );
}

export function labelAt(path: string | Buffer): string | undefined {
  const value = attempt(() => attributeCalls()?.get(Buffer.from(path), LABEL));
  return value && decodeUtf8(value);
}
