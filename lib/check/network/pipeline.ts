import {
  IN_PORT,
  type Action,
  type FieldMatch,
  type FlowRule,
  type HeaderField,
  type Match,
  type Meter,
  type RuleCounter,
} from '@/lib/devices/config';
import { ALL, EMPTY } from '@/lib/packets/diagram';
import type { FrameSet } from '../symbolic/frame-sets';
import {
  having,
  NO_TAG,
  VLAN_TYPE,
  type Decided,
  type Frame,
  type Frames,
  type Headers,
  type Tag,
} from '../symbolic/frames';
import type { Word } from '../symbolic/words';
import { RuleIndex, type FieldReader } from './rule-index';
import type { Device } from './wiring';

export interface Output extends Frame {
  port: number;
  queue: number;
}

export const NONE: readonly never[] = [];

/** The way of some frames through the tables of a bridge. All of them match the same rules. */
export class Pass implements FieldReader {
  headers: Headers;
  tags: readonly Tag[];
  metadata = 0;
  queue = 0;
  outputs: readonly Output[] = NONE;
  meters: readonly Meter[] = NONE;
  counts: readonly RuleCounter[] = NONE;
  table = 0;
  /** What matched in that table, the last one. With two, OpenFlow does not say which wins. */
  matched: 'none' | 'one' | 'two' = 'none';

  /** `buried` are the tags under the first that the frames came with, which the bridge cannot read. */
  constructor(
    private readonly frames: Frames,
    readonly set: FrameSet,
    readonly inPort: number,
    frame: Frame,
    readonly buried = Math.max(0, frame.tags.length - 1),
  ) {
    this.headers = frame.headers;
    this.tags = frame.tags;
  }

  fork(set: FrameSet): Pass {
    const pass = new Pass(this.frames, set, this.inPort, this, this.buried);
    pass.metadata = this.metadata;
    pass.queue = this.queue;
    pass.outputs = this.outputs;
    pass.meters = this.meters;
    pass.counts = this.counts;
    pass.table = this.table;
    return pass;
  }

  read(field: keyof Match): Word {
    if (field === 'in_port') return this.inPort;
    if (field === 'metadata') return this.metadata;
    if (field !== 'vlan_vid' && field !== 'vlan_pcp') return this.headers[field];
    return (this.tags.length > this.buried ? this.tags[0] : NO_TAG)[field];
  }

  /** Every match of an inner header has one of the type, so that alone need know what is hidden. */
  ofType(type: FieldMatch): FrameSet {
    const { frames, headers, tags, buried } = this;
    const set = frames.matching(headers.eth_type, type);
    if (buried === 0) return set;
    const hidden = having(tags[tags.length - buried]);
    return type === VLAN_TYPE ? frames.sets.union(set, hidden) : frames.sets.subtract(set, hidden);
  }

  hasType(type: number): boolean {
    return this.frames.sets.intersect(this.set, this.ofType(type)) !== EMPTY;
  }

  write(field: HeaderField, word: Word): void {
    if (field === 'vlan_vid' || field === 'vlan_pcp') {
      const tag = { ...this.tags[0] };
      tag[field] = word;
      this.tags = this.tags.with(0, tag);
    } else {
      const headers = { ...this.headers };
      headers[field] = word;
      this.headers = headers;
    }
  }
}

/** The OpenFlow 1.3 tables of one bridge, whose rules a switch would all accept. */
export class Pipeline {
  private readonly tables: RuleIndex[] = [];

  constructor(
    private readonly frames: Frames,
    private readonly device: Device,
  ) {
    for (const rule of device.bridge?.rules ?? NONE) {
      (this.tables[rule.table] ??= new RuleIndex()).rules.push(rule);
    }
  }

  /** The sets of the passes are disjoint, and make up `set`. */
  run(inPort: number, frame: Frame, set: FrameSet): Pass[] {
    const done: Pass[] = [];
    this.lookUp(new Pass(this.frames, set, inPort, frame), done);
    return done;
  }

  private lookUp(pass: Pass, done: Pass[]): void {
    const { sets } = this.frames;
    const winners: Decided<FlowRule>[] = [];
    let unmatched = pass.set;
    let contested = EMPTY;
    // What the rules of higher priority have left.
    let offered = unmatched;
    let priority = -1;
    for (const rule of this.tables[pass.table]?.candidates(pass) ?? NONE) {
      if (rule.priority !== priority) {
        if ((offered = unmatched) === EMPTY) break;
        priority = rule.priority;
      }
      const test = this.matching(rule.match, pass);
      const set = sets.intersect(offered, test);
      if (set === EMPTY) continue;
      if (offered !== unmatched) contested = sets.union(contested, sets.subtract(set, unmatched));
      unmatched = set === unmatched ? EMPTY : sets.subtract(unmatched, test);
      winners.push([set, rule]);
    }
    if (unmatched !== EMPTY) done.push(pass.fork(unmatched));
    if (contested !== EMPTY) done.push(Object.assign(pass.fork(contested), { matched: 'two' }));
    for (const [set, rule] of this.frames.mergeAlike(winners)) {
      const won = sets.subtract(set, contested);
      if (won !== EMPTY) this.follow(rule, won === pass.set ? pass : pass.fork(won), done);
    }
  }

  private matching(match: Match, pass: Pass): FrameSet {
    const { frames } = this;
    const { sets } = frames;
    let set = ALL;
    for (const key in match) {
      const wanted = match[key as keyof Match];
      if (wanted === undefined) continue;
      const test =
        key === 'eth_type'
          ? pass.ofType(wanted)
          : frames.matching(pass.read(key as keyof Match), wanted);
      if ((set = sets.intersect(set, test)) === EMPTY) break;
    }
    return set;
  }

  private follow(rule: FlowRule, pass: Pass, done: Pass[]): void {
    const { meter, counts, gotoTable } = rule;
    if (meter !== undefined) pass.meters = [...pass.meters, this.device.meters.get(meter)!];
    if (counts) pass.counts = [...pass.counts, counts];
    for (const action of rule.actions) this.act(action, pass);
    pass.metadata = rule.writeMetadata ?? pass.metadata;
    if (gotoTable === undefined) {
      pass.matched = 'one';
      done.push(pass);
    } else {
      pass.table = gotoTable;
      this.lookUp(pass, done);
    }
  }

  private act(action: Action, pass: Pass): void {
    const { words } = this.frames;
    switch (action.type) {
      case 'pushVlan': {
        const vlan_vid = this.frames.present(pass.read('vlan_vid'));
        pass.tags = [{ vlan_vid, vlan_pcp: pass.read('vlan_pcp') }, ...pass.tags];
        return;
      }
      case 'popVlan':
        pass.tags = pass.tags.slice(1);
        return;
      case 'setField': {
        const { field, value, mask } = action;
        const word = mask === undefined ? value : words.overwrite(pass.read(field), value, mask);
        return pass.write(field, word);
      }
      case 'copyField': {
        const { from, to, offset, bits } = action;
        return pass.write(to, words.copy(pass.read(from), pass.read(to), offset, bits));
      }
      case 'setQueue':
        pass.queue = action.queue;
        return;
      case 'output': {
        const { inPort, headers, tags, queue } = pass;
        if (action.port === inPort) return;
        const port = action.port === IN_PORT ? inPort : action.port;
        pass.outputs = [...pass.outputs, { port, queue, headers, tags }];
      }
    }
  }
}
