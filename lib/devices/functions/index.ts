import { getOrCreate } from '@/lib/common/maps';
import type { Network } from '@/lib/compiler/network';
import type { HostNumber, Plan } from '@/lib/compiler/plan';
import { printName } from '@/lib/policy/names';
import { readsPackets, type FunctionConfig, type FunctionProgram, type Prefix } from '../config';
import type { Endpoint } from '../endpoints';
import type { Tell } from '../findings';
import type { FunctionUse } from '../usage';
import { filterOf } from './filter';
import { Translator } from './nat';
import { parametersOf } from './parameters';

const FIRST_FUNCTION_PORT = 65_000;

/** The functions that a plan applies. Adds the aliases that NAT gives to the endpoints. */
export class Functions {
  readonly configs: FunctionConfig[];
  readonly unenforced: string[] = [];
  /** For each host that gets translated packets, the pools that it replies to. */
  readonly routes = new Map<HostNumber, Prefix[]>();
  private readonly pools: Prefix[] = [];
  private readonly indexes = new Map<number, Map<string, number>>();
  private translator?: Translator;

  constructor(
    private readonly plan: Plan,
    private readonly network: Network,
    private readonly endpoints: Endpoint[],
    uses: FunctionUse[],
    private readonly tell: Tell,
  ) {
    this.configs = uses.map((use, index) => {
      getOrCreate(this.indexes, use.node, () => new Map()).set(use.name, index);
      return this.configure(use);
    });
  }

  /** Where in `configs` a function of a node is. */
  indexOf(node: number, name: string): number {
    return this.indexes.get(node)!.get(name)!;
  }

  private configure(use: FunctionUse): FunctionConfig {
    const node = this.network.topology.nodes[use.node];
    const { port, returnPort } = parametersOf(node, use.name);
    const names = { node: node.name, name: use.name };
    if (port !== undefined)
      return { ...names, port, returnPort: returnPort ?? port, program: 'external' };
    const own = this.portOf(use);
    return { ...names, port: own, returnPort: own, program: this.programOf(use) };
  }

  /** Counts down in the order that the node lists its functions, so no policy changes it. */
  private portOf({ node, name }: FunctionUse): number {
    const { network } = this;
    const { functions, parameters = {} } = network.topology.nodes[node];
    const taken = new Set([
      ...network.arcsFrom[node].map((arc) => network.portOf(arc)),
      ...Object.values(parameters).flatMap(({ port, returnPort }) => [port, returnPort]),
    ]);
    let port = FIRST_FUNCTION_PORT;
    for (let before = functions!.indexOf(name); taken.has(port) || before-- > 0;) port--;
    return port;
  }

  private programOf(use: FunctionUse): FunctionProgram | 'missing' {
    const node = this.network.topology.nodes[use.node];
    const title = `${printName(use.name)} on ${printName(node.name)}`;
    const [first] = use.statements;
    const refuse = (fault: string): 'missing' => {
      this.tell('error', `${title} cannot run: ${fault}`, first);
      return 'missing';
    };
    const parameters = parametersOf(node, use.name);
    const filter = filterOf(parameters);
    if (typeof filter === 'string') return refuse(filter);
    const nat = parameters.translates ? this.natOf(use) : undefined;
    if (typeof nat === 'string') return refuse(nat);
    if (parameters.notice)
      this.tell('notice', `${title} ${parameters.notice} in the topology's parameters`, first);

    const program = { logs: parameters.log === true, ...filter, dscp: parameters.dscp, nat };
    if (program.logs || readsPackets(program)) return program;
    for (const statement of use.statements) {
      const name = printName(this.plan.statements[statement].name);
      const reason = `${name} applies ${title}, which has no implementation`;
      const wayOut = Object.hasOwn(node.parameters ?? {}, use.name)
        ? 'its parameters in the topology let every packet pass unseen; have it drop, log or rewrite some'
        : "say what it does, or give an appliance's port, in the topology's parameters";
      this.unenforced.push(reason);
      this.tell('warning', `${reason}, so this policy cannot be deployed\n${wayOut}`, statement);
    }
    return 'missing';
  }

  private natOf(use: FunctionUse): FunctionProgram['nat'] | string {
    this.translator ??= new Translator(this.network.topology.nodes, this.endpoints);
    const result = this.translator.translate(use);
    if (typeof result === 'string') return result;
    const { pool, parts } = result;
    this.pools.push(pool);
    for (const [host, { to }] of parts) this.endpoints[host].aliases.push(to);
    for (const host of use.receivers) getOrCreate(this.routes, host, () => []).push(pool);
    // One list serves every NAT, since a reply may pass any of them.
    return { translations: [...parts.values()], replies: this.pools };
  }
}
