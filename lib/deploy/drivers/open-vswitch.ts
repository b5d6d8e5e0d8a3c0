import { join } from 'node:path';
import type { BridgeConfig, FlowRule } from '@/lib/devices/config';
import {
  isOurCookie,
  renderRule,
  renderRuleKey,
  type OvsAction,
  type OvsRule,
} from '@/lib/devices/render/openflow';
import { FRAGMENT_MODE } from '@/lib/devices/render/queues';
import type { Difference } from '../devices';
import { MESSAGE, OpenFlowConnection } from './ovs/connection';
import { settleDatapath } from './ovs/datapath';
import { placeOf, readFlows } from './ovs/flows';
import { MeterChanges, meterIdOnBridge } from './ovs/meters';
import { BridgeRules, type RuleLines } from './ovs/rules';

export type BridgeContents = Pick<BridgeConfig, 'rules' | 'meters'>;

/** By their numbers in OpenFlow's switch configuration. */
const FRAGMENT_MODES = ['normal', 'drop', 'reassemble', FRAGMENT_MODE];

/** Over OpenFlow 1.3, a bridge keeps a masked write as a load for each run of bits. */
function unmasked(action: OvsAction): OvsAction[] {
  if (action.type !== 'setField' || action.mask === undefined) return [action];
  const lowestFirst = [...action.mask.toString(2)].reverse().join('');
  return Array.from(lowestFirst.matchAll(/1+/g), ({ index: offset, 0: { length: bits } }) => {
    const value = Math.floor(action.value / 2 ** offset) % 2 ** bits;
    return { type: 'load', field: action.field, offset, bits, value };
  });
}

/** Our rules and meters on one Open vSwitch bridge, by its management socket in `runDirectory`. */
export class OpenVSwitchBridge {
  readonly connection: OpenFlowConnection;
  private readonly rules: BridgeRules;

  /** `adapt` lets a caller fit the rules to its datapath. */
  constructor(
    private readonly runDirectory: string,
    name: string,
    private readonly adapt = (rule: FlowRule): OvsRule => rule,
  ) {
    this.connection = new OpenFlowConnection(join(runDirectory, `${name}.mgmt`));
    this.rules = new BridgeRules(this.connection);
  }

  /** Sends only what differs, and resolves once packets meet it. */
  async replace({ rules, meters }: BridgeContents): Promise<void> {
    const lines = this.linesOf(rules);
    const flows = await readFlows(this.connection);
    const [plan, meterChanges, fragmentMode] = await Promise.all([
      this.rules.plan(flows, lines),
      MeterChanges.read(this.connection, flows, meters),
      this.readFragmentMode(),
    ]);
    meterChanges.check();
    if (rules.length > 0 && fragmentMode !== FRAGMENT_MODE) {
      const config = Buffer.from([0, FRAGMENT_MODES.indexOf(FRAGMENT_MODE), 0, 128]);
      await this.connection.tell([[MESSAGE.setConfig, config]]);
    }
    await meterChanges.write();
    await this.rules.send(plan, lines);
    if (plan.changes.length > 0) await this.settle();
    await meterChanges.removeStale();
  }

  async compare({ rules, meters }: BridgeContents): Promise<Difference[]> {
    const flows = await readFlows(this.connection);
    const { differences } = await MeterChanges.read(this.connection, flows, meters);
    const mode = await this.readFragmentMode();
    if (rules.length > 0 && mode !== FRAGMENT_MODE) {
      differences.push({ part: 'rules', kind: 'changed', text: `frags=${mode}` });
    }
    return [...(await this.rules.compare(flows, this.linesOf(rules))), ...differences];
  }

  async countPackets(rules: readonly FlowRule[]): Promise<number> {
    await this.settle();
    const places = new Set(rules.map(placeOf));
    return (await readFlows(this.connection))
      .filter((flow) => isOurCookie(flow.cookie) && places.has(flow.place))
      .reduce((sum, { packets }) => sum + packets, 0);
  }

  /** Resolves once packets meet the rules as they are now, and the rules' counts are up to date. */
  settle(): Promise<void> {
    return settleDatapath(this.runDirectory, this.connection);
  }

  private linesOf(rules: readonly FlowRule[]): RuleLines {
    return new Map(
      rules.map(this.adapt).map(({ meter, actions, ...rest }) => {
        const rule = {
          ...rest,
          meter: meter && meterIdOnBridge(meter),
          actions: actions.flatMap(unmasked),
        };
        return [renderRuleKey(rule), { line: renderRule(rule), rule }];
      }),
    );
  }

  private async readFragmentMode(): Promise<string> {
    const [config] = await this.connection.ask([MESSAGE.getConfig, Buffer.alloc(0)]);
    return FRAGMENT_MODES[config[1] & 3];
  }
}
