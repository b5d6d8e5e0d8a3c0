/** Linux allows more, but the name goes into the input of `tc`, `ip`, `nft` and `iptables`. */
export function checkInterfaceName(name: string): void {
  if (/^\w[\w.-]{0,14}$/.test(name)) return;
  throw new Error(
    `${JSON.stringify(name)} cannot name an interface. Use up to 15 letters, digits, "-", "_" and ".".`,
  );
}
