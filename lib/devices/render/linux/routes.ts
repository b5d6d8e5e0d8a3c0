/** By this protocol number our routes are told from others'. */
export const ROUTE_OWNER = ['proto', '77'];

/** With a metric of its own, a route of ours stands beside another's to the same prefix. */
const METRIC = 0x4d4c;

/** For `ip -batch`, after `route replace` or `route delete`. */
export function renderRoute(prefix: string, device: string): string {
  return `${prefix} dev ${device} ${ROUTE_OWNER.join(' ')} metric ${METRIC}`;
}
