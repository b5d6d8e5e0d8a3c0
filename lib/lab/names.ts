export const LAB_NAME_RULE =
  'Use up to 48 letters, digits, "-", "_" and ".", starting with a letter or digit.';

/** The name becomes part of socket paths, which hold 107 bytes. */
export function isLabName(name: string): boolean {
  return /^[A-Za-z0-9][\w.-]{0,47}$/.test(name);
}

// Node names may be any text, so devices are named by their index in the topology.

/** Also the name of the tap that is the bridge's LOCAL port. */
export const bridgeOf = (node: number): string => `b${node}`;
export const namespaceOf = (host: number): string => `h${host}`;
export const HOST_INTERFACE = 'eth0';
/** The end of a host's `eth0` that lies in the switches' namespace. */
export const vethOf = (host: number): string => `v${host}`;
export const wireOf = (link: number): string => `w${link}`;

export const WIRING_BRIDGE = 'wiring';

/** The ends of a link. A direction is named by the end that sends. */
export const ENDS = ['a', 'b'] as const;
export type End = (typeof ENDS)[number];
