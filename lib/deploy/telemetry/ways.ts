import { getOrCreate, groupBy } from '@/lib/common/maps';
import { IN_PORT, type FieldMatch, type FlowRule, type FunctionConfig } from '@/lib/devices/config';
import { TABLE } from '@/lib/devices/openflow/tables';
import { nextTag, ownTag, statementOf } from '@/lib/update/rules';
import type { Device, Network } from '../simulator/network';

/** What some packets may meet after they have been counted as sent. */
export interface Way {
  ports: { node: string; port: number }[];
  functions: FunctionConfig[];
}

interface Visit {
  device: Device;
  rule: FlowRule;
  inPort: number | undefined;
  /** The receiver, where it is known. */
  mac: number | undefined;
}

const exact = (test: FieldMatch | undefined): number | undefined =>
  typeof test === 'number' ? test : undefined;

function covers(test: FieldMatch | undefined, mac: number): boolean {
  if (typeof test !== 'object') return test === undefined || test === mac;
  return ((BigInt(test.value) ^ BigInt(mac)) & BigInt(test.mask)) === 0n;
}

/** Follows tags through the rules. It does so only when asked, as few statements ever lose anything. */
export class Ways {
  private readonly known = new Map<number | FlowRule, Way>();
  private readonly routes = new Map<Device, Map<number | undefined, FlowRule[]>>();
  private entries?: Map<number, { device: Device; rule: FlowRule }[]>;

  constructor(
    private readonly network: Network,
    private readonly portToward: (node: string, mac: number | undefined) => number | undefined,
  ) {}

  ofStatement(statement: number): Way {
    this.entries ??= groupBy(
      [...this.network.devices.values()].flatMap((device) =>
        [TABLE.classify, TABLE.ingress]
          .flatMap((table) => device.tables.get(table) ?? [])
          .filter(({ actions }) => actions.length > 0)
          .map((rule) => ({ device, rule })),
      ),
      ({ rule }) => statementOf(rule),
    );
    return getOrCreate(this.known, statement, () =>
      this.follow(this.entries!.get(statement) ?? []),
    );
  }

  /** From a class's own rule on its first bridge. */
  ofClass(node: string, rule: FlowRule): Way {
    const device = this.network.devices.get(node)!;
    return getOrCreate(this.known, rule, () => this.follow([{ device, rule }]));
  }

  private follow(entries: { device: Device; rule: FlowRule }[]): Way {
    const ports = new Map<object, Way['ports'][number]>();
    const functions = new Set<FunctionConfig>();
    const seen = new Set<string>();
    const pending = entries.map(({ device, rule }): Visit => {
      const { in_port, eth_dst } = rule.match;
      return { device, rule, inPort: in_port, mac: exact(eth_dst) };
    });
    for (let visit = pending.pop(); visit; visit = pending.pop()) {
      const { device, rule, mac } = visit;
      const tag = nextTag(rule);
      const enter = (next: Device, inPort: number | undefined): void => {
        const key = `${tag} ${inPort} ${mac} ${next.node.name}`;
        if (tag === undefined || seen.has(key)) return;
        seen.add(key);
        for (const found of this.rulesFor(next, tag, inPort, mac)) {
          pending.push({ device: next, rule: found, inPort, mac });
        }
      };
      if (rule.gotoTable === TABLE.route) enter(device, visit.inPort);
      const port = this.portOf(visit);
      if (port === undefined) continue;
      const [applied, wire] = [device.functions.get(port), device.wires.get(port)];
      if (applied) {
        functions.add(applied);
        enter(device, applied.returnPort);
      } else if (wire) {
        ports.set(wire, { node: device.node.name, port });
        enter(this.network.devices.get(wire.peer)!, wire.peerPort);
      }
    }
    return { ports: [...ports.values()], functions: [...functions] };
  }

  private portOf({ device, rule, inPort }: Visit): number | undefined {
    if (rule.gotoTable === TABLE.restore) {
      return this.portToward(device.node.name, exact(rule.match.eth_dst));
    }
    const last = rule.actions.at(-1);
    if (last?.type !== 'output') return undefined;
    return last.port === IN_PORT ? inPort : last.port;
  }

  private rulesFor(device: Device, tag: number, inPort?: number, mac?: number): FlowRule[] {
    const byTag = getOrCreate(this.routes, device, () =>
      groupBy(device.tables.get(TABLE.route) ?? [], ownTag),
    );
    const rules = (byTag.get(tag) ?? []).filter(
      ({ match }) => (match.in_port ?? inPort) === inPort,
    );
    if (mac === undefined) return rules;
    const first = rules.find(({ match }) => covers(match.eth_dst, mac));
    return first ? [first] : [];
  }
}
