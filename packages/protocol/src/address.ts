import { isIP, isIPv4, isIPv6, SocketAddress } from "node:net";

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

/** A dual-stack socket reports an IPv4 peer as `::ffff:a.b.c.d`; this gives `a.b.c.d`. */
export function plainAddress(address: string): string {
  return address.startsWith("::ffff:") && address.includes(".") ? address.slice("::ffff:".length) : address;
}

/** The one spelling of an address, without a zone, so that two can be compared as text. */
export function canonicalAddress(address: string): string {
  if (!isIPv6(address)) return address;
  return plainAddress(new SocketAddress({ address: address.replace(/%.*/, ""), family: "ipv6" }).address);
}

/** `h1,h2,h3,h4,p1,p2`, as in PORT and 227. */
export function formatHostPort({ host, port }: Endpoint): string {
  return `${host.replaceAll(".", ",")},${port >> 8},${port & 0xff}`;
}

export function parseHostPort(text: string): Endpoint | undefined {
  const fields = text.split(",");
  if (fields.length !== 6 || !fields.every((field) => /^ *\d{1,3} *$/.test(field))) return undefined;
  const bytes = fields.map(Number);
  if (bytes.some((byte) => byte > 255)) return undefined;
  const port = Buffer.from(bytes).readUInt16BE(4);
  return port === 0 ? undefined : { host: bytes.slice(0, 4).join("."), port };
}

/** RFC 2428's number for an address family. */
export function networkProtocolOf(host: string): "1" | "2" {
  return isIPv4(host) ? "1" : "2";
}

/** `|protocol|host|port|`, as in EPRT, with any printable delimiter. */
export function parseExtendedAddress(text: string): Endpoint | undefined {
  if (!/^[!-~]/.test(text)) return undefined;
  const [, protocol, host = "", digits = "", ...rest] = text.split(text.charAt(0));
  const port = /^\d{1,5}$/.test(digits) ? Number(digits) : 0;
  const wellFormed = rest.length === 1 && rest[0] === "" && port > 0 && port <= 0xffff && isIP(host) !== 0;
  return wellFormed && protocol === networkProtocolOf(host) ? { host: canonicalAddress(host), port } : undefined;
}

/** What a ban applies to: an IPv4 address, or the /64 of an IPv6 one, since a single host may own all of that. */
export function networkOf(address: string): string {
  const canonical = canonicalAddress(address);
  if (!isIPv6(canonical)) return canonical;
  const [head = [], tail = []] = canonical.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  return `${canonicalAddress(`${groups.slice(0, 4).join(":")}::`)}/64`;
}
