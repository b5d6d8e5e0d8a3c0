import { readsPackets, type FunctionProgram } from '@/lib/devices/config';
import { EMPTY } from '@/lib/packets/diagram';
import { ETH_TYPE } from '@/lib/packets/fields';
import type { FrameSet } from '../symbolic/frame-sets';
import { having, maskOf, type Frame, type Frames, type Headers } from '../symbolic/frames';

/** Frames that a function returns, with the fields that it wrote. With no `writes`, it drops them. */
export interface Treated {
  set: FrameSet;
  writes?: Partial<Headers>;
}

/** The sets of the results are disjoint, and make up `set`. */
export function runFunction(
  frames: Frames,
  program: FunctionProgram,
  { headers, tags }: Frame,
  set: FrameSet,
): Treated[] {
  if (!readsPackets(program)) return [{ set, writes: {} }];
  const { sets } = frames;
  const readable = sets.subtract(set, having(tags[1]));
  const ip = sets.intersect(readable, frames.matching(headers.eth_type, ETH_TYPE.ipv4));
  const results: Treated[] = [
    { set: sets.subtract(set, readable) },
    { set: sets.subtract(readable, ip), writes: program.dropsOthers ? undefined : {} },
  ];
  for (const [part, decided] of frames.decide(program.cases, headers, ip)) {
    if (decided?.drops) results.push({ set: part });
    else results.push(...rewrite(frames, program, headers, part));
  }
  return results.filter((result) => result.set !== EMPTY);
}

function rewrite(
  frames: Frames,
  { dscp, nat }: FunctionProgram,
  { ip_src, ip_dst }: Headers,
  set: FrameSet,
): Treated[] {
  const { sets, words } = frames;
  const writes = dscp === undefined ? {} : { ip_dscp: dscp };
  if (!nat) return [{ set, writes }];
  const replies = sets.unionAll(nat.replies.map((pool) => frames.within(ip_dst, pool)));
  const results: Treated[] = [];
  for (const { from, to } of nat.translations) {
    const part = sets.subtract(sets.intersect(set, frames.within(ip_src, from)), replies);
    if (part === EMPTY) continue;
    const translated = words.overwrite(ip_src, to.address, maskOf(to));
    results.push({ set: part, writes: { ...writes, ip_src: translated } });
    if ((set = sets.subtract(set, part)) === EMPTY) break;
  }
  return [...results, { set, writes }];
}
