import { parseIp, parseMac } from '@/lib/common/addresses';
import type { DraftNode } from './draft';
import { quote, type Findings } from './findings';

const ADDRESSES = [
  ['ip', parseIp],
  ['mac', parseMac],
] as const;

/** Emulators let hosts share an address. The first keeps it, and the rest are assigned others. */
export function releaseRepeatedAddresses(nodes: DraftNode[], findings: Findings): void {
  for (const [key, parse] of ADDRESSES) {
    const seen = new Set<number>();
    for (const host of nodes.filter(({ kind }) => kind === 'host')) {
      const address = parse(host[key] ?? '');
      if (address === undefined) continue;
      if (seen.has(address)) {
        const example = `${quote(host.name)} (${host[key]})`;
        findings.warn('hosts that repeat an address were given a new one', example, host.at);
        host[key] = undefined;
      }
      seen.add(address);
    }
  }
}
