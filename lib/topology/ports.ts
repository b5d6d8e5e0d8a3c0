import type { DraftLink } from './draft';
import { quote, quoteFunction, type Findings } from './findings';
import { MAX_PORT } from './model';
import type { StatedFunction } from './settings';

export const LINK_ENDS = [
  ['a', 'aPort'],
  ['b', 'bPort'],
] as const;

export function isPort(port: number): boolean {
  return Number.isInteger(port) && port >= 1 && port <= MAX_PORT;
}

/** The ports in use on each node. */
export class PortBook {
  private readonly nodes = new Map<string, { used: Set<number>; lowestFree: number }>();

  /** False when the port was in use already. */
  claim(node: string, port: number): boolean {
    const { used } = this.entry(node);
    if (used.has(port)) return false;
    used.add(port);
    return true;
  }

  claimLowest(node: string): number {
    const entry = this.entry(node);
    while (!this.claim(node, entry.lowestFree)) entry.lowestFree++;
    return entry.lowestFree;
  }

  private entry(node: string): { used: Set<number>; lowestFree: number } {
    const entry = this.nodes.get(node) ?? { used: new Set(), lowestFree: 1 };
    this.nodes.set(node, entry);
    return entry;
  }
}

function claimAppliancePorts(
  functions: StatedFunction[],
  book: PortBook,
  findings: Findings,
): void {
  for (const { node, name, parameters } of functions) {
    for (const port of new Set([parameters.port, parameters.returnPort])) {
      if (port === undefined || book.claim(node.name, port)) continue;
      findings.error(
        `${quoteFunction(node, name)}: port ${port} is used by a link or another function\ngive the appliance a port of its own`,
        node.at,
      );
    }
  }
}

/** Checks the ports that are given, and gives every other link end its node's lowest free one. */
export function assignPorts(
  links: DraftLink[],
  functions: StatedFunction[],
  findings: Findings,
): void {
  const book = new PortBook();
  for (const link of links) {
    for (const [end, key] of LINK_ENDS) {
      const port = link[key];
      if (port === undefined) continue;
      const fault = (cause: string): void =>
        findings.error(
          `port ${port} of ${quote(link[end])} ${cause}\nchange it, or leave it out to have one assigned`,
          link.at,
        );
      if (!isPort(port)) fault(`is not a whole number from 1 to ${MAX_PORT}`);
      else if (!book.claim(link[end], port)) fault('is used by two links');
    }
  }
  claimAppliancePorts(functions, book, findings);
  for (const link of links) {
    for (const [end, key] of LINK_ENDS) {
      if (link[key] !== undefined) continue;
      const port = (link[key] = book.claimLowest(link[end]));
      if (port === MAX_PORT + 1) {
        findings.error(`${quote(link[end])} has more than ${MAX_PORT} links`, link.at);
      }
      findings.assume('ports that were not given were numbered from 1, in the order of the links');
    }
  }
}
