import { LOCAL_PORT, type FunctionConfig } from '@/lib/devices/config';
import { ALL, EMPTY } from '@/lib/packets/diagram';
import type { FrameSet } from '../symbolic/frame-sets';
import { PLAIN_FIELDS, type Frame, type Frames, type Headers, type Tag } from '../symbolic/frames';
import { runFunction } from './functions';
import { joined, type Ending, type Hop, type Journey } from './journey';
import { NONE, Pipeline, type Pass } from './pipeline';
import type { Device, Port } from './wiring';

/** Frames about to enter a bridge. */
interface Arrival extends Omit<Journey, 'ending'> {
  inPort: number;
  /** An earlier arrival of the same frames. To meet it again is to loop (Brent's method). */
  landmark: Arrival | undefined;
}

/** A chain of bridges that all frames with one tag and destination cross alike, but for that tag. */
interface Glide {
  first: Hop;
  last: Port;
  tags: readonly Tag[];
}

/** These end the loops that never repeat a frame. */
const MAX_TAGS = 8;
const MAX_CHAINS = 4096;

const VIDS = 2 ** 13;
const DELIVERED: Ending = { kind: 'delivered' };
const FILTERED: Ending = { kind: 'filtered' };
const LOOP: Ending = { kind: 'loop', cause: 'it goes round a loop' };

/** The first bridge may mend the destination MAC address, and no function reads it. */
const FUNCTION_FIELDS = PLAIN_FIELDS.filter((field) => field !== 'eth_dst');

function hopOf(device: Device, isOrigin: boolean, out: Port | undefined, pass?: Pass): Hop {
  const output = pass?.outputs[0];
  const queue = out && output ? output.queue : 0;
  return {
    device,
    isOrigin,
    out,
    applies: output && device.functions.get(output.port),
    queue,
    next: undefined,
    meters: pass?.meters ?? NONE,
    counts: pass?.counts ?? NONE,
    namesQueue: queue !== 0,
    read: undefined,
  };
}

function isRepeat({ at, inPort, frame }: Arrival, earlier: Arrival): boolean {
  const { headers, tags } = earlier.frame;
  return (
    at === earlier.at &&
    inPort === earlier.inPort &&
    PLAIN_FIELDS.every((field) => frame.headers[field] === headers[field]) &&
    frame.tags.length === tags.length &&
    frame.tags.every(
      (tag, depth) =>
        tag.vlan_vid === tags[depth].vlan_vid && tag.vlan_pcp === tags[depth].vlan_pcp,
    )
  );
}

/** Pushes sets of frames through the bridges and functions. It knows nothing of the policy. */
export class Walker {
  private readonly pipelines: Pipeline[] = [];
  /** By arrival port and tag, for the destination of `probe` alone; null where frames differ. */
  private readonly glides = new Map<number, Glide | null>();
  private probe: Headers;
  private readonly pending: Arrival[] = [];
  private journeys: Journey[] = [];

  constructor(private readonly frames: Frames) {
    this.probe = frames.any.headers;
  }

  /** From where they leave a host's filters. The journeys' sets are disjoint, and make up `set`. */
  send(host: Device, frame: Frame, set: FrameSet): Journey[] {
    this.journeys = [];
    const start: Arrival = {
      set,
      chains: NONE,
      at: host,
      frame,
      meant: frame.headers,
      inPort: LOCAL_PORT,
      landmark: undefined,
    };
    const [link] = host.ports.values();
    if (host.bridge || !link) this.enter(start);
    else this.cross(start, hopOf(host, true, link), link, frame, set);
    for (let next; (next = this.pending.pop());) this.enter(next);
    return this.journeys;
  }

  private pipelineOf(device: Device): Pipeline {
    return (this.pipelines[device.index] ??= new Pipeline(this.frames, device));
  }

  private end({ set, chains, at, frame, meant }: Arrival, ending: Ending): void {
    this.journeys.push({ set, chains, at, frame, meant, ending });
  }

  /** Where the frames are after a chain of hops. */
  private after(from: Arrival, hop: Hop, at: Device, frame: Frame, set: FrameSet): Arrival {
    const chains = [...from.chains, hop];
    const landmark = (chains.length & (chains.length - 1)) === 0 ? from : from.landmark;
    return { set, chains, at, frame, meant: from.meant, inPort: from.inPort, landmark };
  }

  private cross(from: Arrival, hop: Hop, { peer }: Port, frame: Frame, set: FrameSet): void {
    const arrival = this.after(from, hop, peer.device, frame, set);
    arrival.inPort = peer.number;
    if (peer.device.node.kind === 'host' && !peer.device.bridge) this.end(arrival, DELIVERED);
    else this.pending.push(arrival);
  }

  private enter(arrival: Arrival): void {
    const { at, inPort, frame, set, chains, landmark } = arrival;
    const isEndless = frame.tags.length > MAX_TAGS || chains.length > MAX_CHAINS;
    if (isEndless || (landmark && isRepeat(arrival, landmark))) return this.end(arrival, LOOP);
    const glide = this.glideFrom(arrival);
    if (glide) {
      const { first, last, tags } = glide;
      return this.cross(arrival, first, last, { headers: frame.headers, tags }, set);
    }
    for (const pass of this.pipelineOf(at).run(inPort, frame, set)) this.leave(arrival, pass);
  }

  private leave(arrival: Arrival, pass: Pass): void {
    const { at, chains } = arrival;
    const { outputs, matched, table, set } = pass;
    const isOrigin = chains.length === 0;
    if (outputs.length === 1 && matched !== 'two') {
      const [output] = outputs;
      const hop = hopOf(at, isOrigin, at.ports.get(output.port), pass);
      if (hop.out) return this.cross(arrival, hop, hop.out, output, set);
      const left = this.after(arrival, hop, at, output, set);
      if (hop.applies) return this.apply(hop.applies, left);
      if (output.port === LOCAL_PORT) return this.end(left, DELIVERED);
    }
    const hop = { ...hopOf(at, isOrigin, undefined, pass), applies: undefined };
    const stopped = this.after(arrival, hop, at, arrival.frame, set);
    if (matched === 'two') {
      const cause = `it matches two rules of one priority in table ${table} of ${at.node.name}`;
      this.end(stopped, { kind: 'ambiguous', cause });
    } else if (outputs.length > 1) {
      const cause = `${at.node.name} sends ${outputs.length} copies of it`;
      this.end(stopped, { kind: 'duplicate', cause });
    } else {
      this.end(stopped, { kind: 'dropped', table, byRule: matched === 'one' });
    }
  }

  /** An appliance, and a function with no implementation, are taken to return every frame. */
  private apply({ name, program, returnPort }: FunctionConfig, arrival: Arrival): void {
    const { frames } = this;
    const { frame, meant } = arrival;
    const spoil = (set: FrameSet, what: string): void => {
      const cause = `it reaches ${name} on ${arrival.at.node.name} with ${what}`;
      this.end({ ...arrival, set }, { kind: 'changed', cause });
    };
    if (frame.tags.length !== 2) return spoil(arrival.set, 'other than one tag of ours');
    let { set } = arrival;
    for (let change; (change = frames.firstChange(set, frame.headers, meant, FUNCTION_FIELDS));) {
      spoil(change.set, `another ${change.field.replace('_', '.')}`);
      if ((set = frames.sets.subtract(set, change.set)) === EMPTY) return;
    }
    const results =
      typeof program === 'string'
        ? [{ set, writes: {} }]
        : runFunction(frames, program, frame, set);
    for (const { set, writes } of results) {
      const returned = { ...arrival, set, inPort: returnPort, meant: { ...meant, ...writes } };
      returned.frame = { headers: { ...frame.headers, ...writes }, tags: frame.tags };
      if (writes) this.pending.push(returned);
      else this.end(returned, FILTERED);
    }
  }

  /** The tag of frames that have just one above their own, and the same in all. */
  private vidOf(tags: readonly Tag[]): number | undefined {
    const [own] = this.frames.any.tags;
    if (tags.length !== 2 || tags[1] !== own || tags[0].vlan_pcp !== own.vlan_pcp) return undefined;
    return typeof tags[0].vlan_vid === 'number' ? tags[0].vlan_vid : undefined;
  }

  /** Each bridge is tried with all frames of the tag and destination, so the answer serves any. */
  private glideFrom({ at, inPort, frame }: Arrival): Glide | undefined {
    const { eth_dst } = frame.headers;
    let { tags } = frame;
    let vid = this.vidOf(tags);
    let port = vid === undefined ? undefined : at.ports.get(inPort);
    if (!port || typeof eth_dst !== 'number') return undefined;
    if (eth_dst !== this.probe.eth_dst) {
      this.probe = this.frames.with({ eth_dst }).headers;
      this.glides.clear();
    }

    const fresh: (Glide & { key: number })[] = [];
    let rest: Glide | null | undefined;
    while (vid !== undefined && port.device.bridge) {
      const key = port.id * VIDS + vid;
      if ((rest = this.glides.get(key)) !== undefined) break;
      // Set at once, so that a loop ends the chain.
      this.glides.set(key, null);
      const device: Device = port.device;
      const passes = this.pipelineOf(device).run(port.number, { headers: this.probe, tags }, ALL);
      const [{ outputs, matched }] = passes;
      if (passes.length > 1 || outputs.length !== 1 || matched === 'two') break;
      const out = device.ports.get(outputs[0].port);
      ({ tags } = outputs[0]);
      vid = this.vidOf(tags);
      const isPopped = tags.length === 1 && tags[0] === this.frames.any.tags[0];
      if (!out || outputs[0].headers !== this.probe || (vid === undefined && !isPopped)) break;
      fresh.push({ key, first: hopOf(device, false, out, passes[0]), last: out, tags });
      port = out.peer;
    }
    for (let glide; (glide = fresh.pop()); rest = glide) {
      if (rest) prepend(glide, rest);
      this.glides.set(glide.key, glide);
    }
    return rest ?? undefined;
  }
}

/** Extends a glide of one hop by the one that follows it. */
function prepend(glide: Glide, { first: next, last, tags }: Glide): void {
  const { first } = glide;
  first.next = next;
  first.meters = joined(first.meters, next.meters);
  first.counts = joined(first.counts, next.counts);
  first.namesQueue ||= next.namesQueue;
  glide.last = last;
  glide.tags = tags;
}
