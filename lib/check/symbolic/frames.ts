import { getOrCreate, groupBy } from '@/lib/common/maps';
import {
  VLAN_PRESENT,
  type FieldMatch,
  type HeaderField,
  type PacketTest,
  type Prefix,
} from '@/lib/devices/config';
import { ALL, EMPTY } from '@/lib/packets/diagram';
import { ETH_TYPE } from '@/lib/packets/fields';
import { FrameSets, type FrameSet, type InputField } from './frame-sets';
import { bitOf, Words, type Word } from './words';

export type PlainField = Exclude<HeaderField, 'vlan_vid' | 'vlan_pcp'>;

/** A field of a protocol that a frame does not have is never read. */
export type Headers = Readonly<Record<PlainField, Word>>;

/** As OpenFlow reads it: both words are 0 in the frames that lack the tag. */
export interface Tag {
  readonly vlan_vid: Word;
  readonly vlan_pcp: Word;
}

/** What has become of a set of frames. Only the innermost tag may be missing from some of them. */
export interface Frame {
  readonly headers: Headers;
  /** Outermost first. */
  readonly tags: readonly Tag[];
}

/** The frames that a rule or a case decides, and that rule or case. */
export type Decided<T> = [FrameSet, T];

const TEST_KEYS = ['match', 'texts', 'priority'];

export const FIELD_WIDTHS: Record<HeaderField, number> = {
  eth_src: 48,
  eth_dst: 48,
  vlan_vid: 13,
  vlan_pcp: 3,
  eth_type: 16,
  ip_src: 32,
  ip_dst: 32,
  ip_proto: 8,
  ip_dscp: 6,
  tcp_src: 16,
  tcp_dst: 16,
  udp_src: 16,
  udp_dst: 16,
  icmp_type: 8,
  arp_op: 16,
  arp_spa: 32,
  arp_tpa: 32,
  arp_sha: 48,
  arp_tha: 48,
};

export const PLAIN_FIELDS = Object.keys(FIELD_WIDTHS).filter(
  (field) => !field.startsWith('vlan'),
) as PlainField[];

export const NO_TAG: Tag = { vlan_vid: 0, vlan_pcp: 0 };

/** A bridge reads past one tag only, so this is the type that it finds in a frame with two. */
export const VLAN_TYPE = 0x8100;
const SERVICE_VLAN_TYPE = 0x88a8;

const PRESENT_BIT = Math.log2(VLAN_PRESENT);

export const maskOf = ({ length }: Prefix): number => 2 ** 32 - 2 ** (32 - length);

/** The frames that have the tag. */
export function having(tag: Tag | undefined): FrameSet {
  return tag ? bitOf(tag.vlan_vid, PRESENT_BIT) : EMPTY;
}

/** Every frame that a host can send, and the tests that devices make of them. */
export class Frames {
  readonly sets: FrameSets;
  readonly words: Words;
  /** Each field is as it was sent, and may be anything. */
  readonly any: Frame;
  readonly tagged: FrameSet;
  /** These four are disjoint, and hold every frame. The first three have one tag at most. */
  readonly ip: FrameSet;
  readonly arp: FrameSet;
  readonly other: FrameSet;
  readonly stacked: FrameSet;
  private readonly pushed = new Map<Word, Word>();
  private readonly effects = new Map<object, string>();

  constructor(texts: readonly string[]) {
    const sets = (this.sets = new FrameSets(texts));
    const words = (this.words = new Words(sets));
    const wordOf = (bits: FrameSet[]): Word => words.of((bit) => bits[bit]);
    const [tagged] = sets.bitsOf('vlan.tagged');
    const ofTag = (field: InputField): FrameSet[] =>
      sets.bitsOf(field).map((ones) => sets.intersect(tagged, ones));
    const headers = Object.fromEntries(
      PLAIN_FIELDS.map((field) => [
        field,
        wordOf(sets.bitsOf(field.replace('_', '.') as InputField)),
      ]),
    ) as Headers;
    const vlan_vid = wordOf([...ofTag('vlan.id'), tagged]);
    this.any = { headers, tags: [{ vlan_vid, vlan_pcp: wordOf(ofTag('vlan.pcp')) }] };

    const ofType = (type: number): FrameSet => words.equal(headers.eth_type, type);
    const tagTypes = sets.union(ofType(VLAN_TYPE), ofType(SERVICE_VLAN_TYPE));
    this.tagged = tagged;
    this.ip = ofType(ETH_TYPE.ipv4);
    this.arp = ofType(ETH_TYPE.arp);
    this.other = sets.subtract(ALL, sets.unionAll([this.ip, this.arp, tagTypes]));
    this.stacked = sets.intersect(tagged, tagTypes);
  }

  /** Any frame with these fields. */
  with(fields: Partial<Headers>): Frame {
    return { headers: { ...this.any.headers, ...fields }, tags: this.any.tags };
  }

  /** The `vlan_vid` of a tag that is pushed onto one with this: a copy, in every frame. */
  present(vid: Word): Word {
    return getOrCreate(this.pushed, vid, () =>
      this.words.overwrite(vid, VLAN_PRESENT, VLAN_PRESENT),
    );
  }

  matching(word: Word, match: FieldMatch): FrameSet {
    return typeof match === 'number'
      ? this.words.equal(word, match)
      : this.words.equal(word, match.value, match.mask);
  }

  within(word: Word, prefix: Prefix): FrameSet {
    return this.words.equal(word, prefix.address, maskOf(prefix));
  }

  /** Any address of the prefix. As in a policy's sets, only the bits past it are the field's own. */
  addressIn(field: PlainField, prefix: Prefix): Word {
    return this.words.overwrite(this.any.headers[field], prefix.address, maskOf(prefix));
  }

  /** Splits IPv4 packets by the first case that they match. Those with none come last. */
  decide<Case extends PacketTest>(
    cases: readonly Case[],
    headers: Headers,
    set: FrameSet,
  ): [FrameSet, Case?][] {
    const { sets } = this;
    const parts: Decided<Case>[] = [];
    for (const one of cases) {
      let test = ALL;
      for (const [field, match] of Object.entries(one.match)) {
        if (match === undefined) continue;
        test = sets.intersect(test, this.matching(headers[field as PlainField], match));
      }
      for (const text of one.texts) test = sets.intersect(test, sets.containing(text));
      const taken = sets.intersect(set, test);
      if (taken === EMPTY) continue;
      parts.push([taken, one]);
      if ((set = sets.subtract(set, test)) === EMPTY) break;
    }
    const merged = this.mergeAlike(parts);
    return set === EMPTY ? merged : [...merged, [set]];
  }

  /** Joins the parts to which the same is done, or each later table would have to split every one. */
  mergeAlike<T extends object>(parts: Decided<T>[]): Decided<T>[] {
    if (parts.length < 3) return parts;
    const effectOf = ([, decider]: Decided<T>): string =>
      getOrCreate(this.effects, decider, () =>
        JSON.stringify(Object.entries(decider).filter(([key]) => !TEST_KEYS.includes(key))),
      );
    return [...groupBy(parts, effectOf).values()].map((alike) => [
      this.sets.unionAll(alike.map(([set]) => set)),
      alike[0][1],
    ]);
  }

  /** The first of the fields that is not as wanted in some frames of the set, and those frames. */
  firstChange(
    set: FrameSet,
    actual: Headers,
    wanted: Headers,
    fields: readonly PlainField[] = PLAIN_FIELDS,
  ): { field: PlainField; set: FrameSet } | undefined {
    for (const field of fields) {
      const changed = this.sets.intersect(set, this.words.unequal(actual[field], wanted[field]));
      if (changed !== EMPTY) return { field, set: changed };
    }
    return undefined;
  }

  /** The frames of the set whose tags are not just what they were sent with. */
  retagged(set: FrameSet, tags: readonly Tag[]): FrameSet {
    const { sets, words } = this;
    const [own] = this.any.tags;
    if (tags.length === 1 && tags[0] === own) return EMPTY;
    const { vlan_vid, vlan_pcp } = tags[0] ?? NO_TAG;
    const changes = [words.unequal(vlan_vid, own.vlan_vid), words.unequal(vlan_pcp, own.vlan_pcp)];
    return sets.intersect(set, sets.unionAll([...changes, having(tags[1])]));
  }
}
