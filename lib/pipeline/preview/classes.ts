import { groupBy } from '@/lib/common/maps';
import type { Network } from '@/lib/compiler/network';
import type { Cap, GuaranteedPath, HostNumber, Plan, PlannedStatement } from '@/lib/compiler/plan';
import type { Routers } from '@/lib/compiler/router';
import { routersOf } from '@/lib/compiler/routes';
import type { Topology } from '@/lib/topology/model';
import { reportRoute } from '../route-report';
import type { ClassState } from './report';

export interface PlannedClass {
  src: HostNumber;
  dst: HostNumber;
  /** An index into the roots of Plan.packets. */
  packets: number;
  /** Absent if its statement drops it. */
  route?: GuaranteedPath;
  cap?: Cap;
}

/** Spells out a plan's classes, one sender at a time. */
export class PlanClasses {
  readonly network: Network;
  readonly hostNames: string[];
  private readonly routers: Routers;

  constructor(
    readonly plan: Plan,
    topology: Topology,
  ) {
    this.routers = routersOf(plan, topology);
    this.network = this.routers.network;
    this.hostNames = this.network.hosts.map((node) => this.network.name(node));
  }

  /** By the name of each sender, what gives its classes by the name of their receiver. */
  sendersOf(statement?: PlannedStatement): Map<string, () => Map<string, PlannedClass>> {
    if (!statement) return new Map();
    const senderOf = ({ src }: { src: HostNumber }): HostNumber => src;
    const [paths, caps] = [groupBy(statement.paths, senderOf), groupBy(statement.caps, senderOf)];
    return new Map(
      [...groupBy(statement.blocks, senderOf)].map(([src, blocks]) => [
        this.hostNames[src],
        () =>
          this.spell({
            ...statement,
            blocks,
            paths: paths.get(src) ?? [],
            caps: caps.get(src) ?? [],
          }),
      ]),
    );
  }

  stateOf(one: PlannedClass | undefined): ClassState | null {
    if (!one?.route) return null;
    const { path, functions, minBps } = reportRoute(this.plan, this.network, one.route);
    const per = one.cap?.dst === undefined ? 'sender' : 'pair';
    return { path, functions, minBps, cap: one.cap ? { maxBps: one.cap.maxBps, per } : null };
  }

  /** Of a statement with one sender. Its paths, and its caps by pair, come in the order of its classes. */
  private spell({ drops, blocks, paths, caps }: PlannedStatement): Map<string, PlannedClass> {
    const { hosts } = this.network;
    const classes = new Map<string, PlannedClass>();
    for (const { src, firstDst, lastDst, packets, constraint } of blocks) {
      for (let dst = firstDst; dst <= lastDst; dst++) {
        const bestEffort = (): GuaranteedPath => {
          const steps = this.routers.of(constraint).bestEffortRoute(hosts[src], hosts[dst]);
          return { src, dst, constraint, minBps: 0, steps };
        };
        const route = drops ? undefined : (paths[classes.size] ?? bestEffort());
        const cap = caps[caps[0]?.dst === undefined ? 0 : classes.size];
        classes.set(this.hostNames[dst], { src, dst, packets, route, cap });
      }
    }
    return classes;
  }
}
