import type { Position } from '@/lib/common/diagnostic';
import { groupBy } from '@/lib/common/maps';
import { formatCount, listOf } from '@/lib/common/words';
import { quote, type Findings } from '@/lib/topology/findings';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { nameFromLabel } from '@/lib/topology/names';

const loosely = (text: string): string => nameFromLabel(text).toLowerCase() || text;

/** Repetita's labels often start with the node's number, which outlives edits as order does not. */
function switchesByNumber(nodes: TopologyNode[]): Map<number, TopologyNode> {
  const switches = nodes.filter(({ kind }) => kind === 'switch');
  const labelled = new Map<number, TopologyNode>();
  for (const node of switches) {
    const number = /^\d+(?=_)/.exec(node.label ?? '')?.[0];
    if (number && !labelled.has(Number(number))) labelled.set(Number(number), node);
  }
  if (labelled.size <= switches.length / 2) return new Map(switches.entries());
  const known = new Set(labelled.values());
  return new Map([...[...switches.entries()].filter(([, node]) => !known.has(node)), ...labelled]);
}

/** Finds the nodes that a matrix names. Each name is looked up, and complained of, once. */
export class Directory {
  private readonly found = new Map<string | number, TopologyNode | undefined>();
  private readonly numbered: Map<number, TopologyNode>;
  private readonly exact: Map<string | undefined, TopologyNode[]>[];
  private readonly loose: Map<string | undefined, TopologyNode[]>[];

  constructor(
    { nodes }: Topology,
    private readonly findings: Findings,
  ) {
    this.numbered = switchesByNumber(nodes);
    this.exact = (['name', 'label', 'ip'] as const).map((key) => groupBy(nodes, (n) => n[key]));
    this.loose = [
      groupBy(nodes, ({ name }) => loosely(name)),
      groupBy(nodes, ({ label }) => label && loosely(label)),
    ];
  }

  find(key: string | number, at: Position): TopologyNode | undefined {
    if (!this.found.has(key)) {
      this.found.set(key, typeof key === 'number' ? this.byNumber(key, at) : this.byName(key, at));
    }
    return this.found.get(key);
  }

  /** Numbers fit any network that is large enough, so only the gaps show a wrong one. */
  warnOfUnusedNumbers(): void {
    if (![...this.found.keys()].some((key) => typeof key === 'number')) return;
    for (const [number, { name }] of this.numbered) {
      if (this.found.has(number)) continue;
      const message = 'the matrix never names these switches, so it may be for another network';
      this.findings.warn(message, quote(name));
    }
  }

  private byNumber(number: number, at: Position): TopologyNode | undefined {
    const node = this.numbered.get(number);
    if (node) {
      const message = 'node numbers were read as counting the switches from 0';
      this.findings.assume(message, `${number} as ${quote(node.name)}`, at);
    } else {
      this.findings.error(
        `there is no node ${number} among the ${formatCount(this.numbered.size)} switches, which count from 0\nuse the topology that goes with this matrix`,
        at,
      );
    }
    return node;
  }

  private byName(name: string, at: Position): TopologyNode | undefined {
    const matches = [
      ...this.exact.map((index) => index.get(name)),
      ...this.loose.map((index) => index.get(loosely(name))),
    ].find((nodes) => nodes);
    if (matches?.length === 1) {
      const [node] = matches;
      if (node.name !== name) {
        const message = 'some nodes were found by their label, address or a like spelling';
        this.findings.assume(message, `${quote(name)} as ${quote(node.name)}`, at);
      }
      return node;
    }
    const names = matches?.map((node) => quote(node.name));
    this.findings.error(
      names
        ? `${quote(name)} could be ${listOf(names, 4, 'or')}\nwrite the one name that you mean`
        : `the topology has no node ${quote(name)}\nwrite a node's name, label or IP address, or use the topology that goes with this matrix`,
      at,
    );
    return undefined;
  }
}
