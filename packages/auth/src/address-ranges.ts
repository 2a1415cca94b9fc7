import { BlockList, isIP } from "node:net";

const familyOf = (address: string) => (isIP(address) === 6 ? "ipv6" : "ipv4");

function compile(ranges: readonly string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [, address = "", digits] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(range) ?? [];
    const bits = isIP(address) === 6 ? 128 : 32;
    if (!isIP(address) || Number(digits ?? bits) > bits) {
      throw new RangeError(`"${range}" is neither an IP address nor a range such as 192.0.2.0/24.`);
    }
    list.addSubnet(address, Number(digits ?? bits), familyOf(address));
  }
  return list;
}

/** Throws a RangeError for anything but an address or a CIDR range. */
export function checkRange(range: string): void {
  compile([range]);
}

/** Tells whether an address is in `allow`, if that is given, and not in `deny`. */
export function addressFilter(ranges: { readonly allow?: readonly string[]; readonly deny?: readonly string[] }) {
  const [allowed, denied] = [ranges.allow && compile(ranges.allow), ranges.deny && compile(ranges.deny)];
  const holds = (list: BlockList, address: string) => list.check(address.replace(/%.*/, ""), familyOf(address));
  return (address: string): boolean => (!allowed || holds(allowed, address)) && !(denied && holds(denied, address));
}
