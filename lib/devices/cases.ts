import { LimitExceeded } from '@/lib/common/limit';
import { groupBy } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import { ALL } from '@/lib/packets/diagram';
import { ETH_TYPE, FIELD_BITS, type Field } from '@/lib/packets/fields';
import type { PacketSet, PacketSpace, Slice, SomeSets } from '@/lib/packets/packet-space';
import { VLAN_PRESENT, type HeaderField, type Match } from './config';

/** Four lists of this length fit in OpenFlow's 16-bit priorities. */
export const MAX_CASES = 16_000;

/** OpenFlow matches these only whole, so "any other value" has to be a rule of lower priority. */
const EXACT_ONLY = new Set<Field>(['eth.type', 'ip.proto', 'ip.dscp', 'vlan.pcp', 'icmp.type']);

/** `set` is the index of the set that holds these packets, or -1 for none. */
export interface Case {
  match: Match;
  /** The payload contains all of these. */
  texts: string[];
  set: number;
}

function matchesOf(field: Field, { value, mask }: Slice): Match[] {
  const full = 2 ** FIELD_BITS[field] - 1;
  if (field === 'vlan.tagged') return [{ vlan_vid: { value: VLAN_PRESENT, mask: VLAN_PRESENT } }];
  if (field === 'vlan.id') {
    return [
      {
        vlan_vid:
          mask === full
            ? VLAN_PRESENT + value
            : { value: VLAN_PRESENT + value, mask: VLAN_PRESENT + mask },
      },
    ];
  }
  const name = field.replace('.', '_') as HeaderField;
  if (mask === full) return [{ [name]: value }];
  if (!EXACT_ONLY.has(field)) return [{ [name]: { value, mask } }];
  const matches: Match[] = [];
  for (let one = value; one <= full; one++)
    if ((one & mask) === value) matches.push({ [name]: one });
  return matches;
}

/** How many rules a group of slices would take if it were spelled out. */
function ruleCount(field: Field, slices: Slice[]): number {
  // Tagged is always spelled out, as it is the prerequisite of the other VLAN fields.
  if (field === 'vlan.tagged') return 1 - slices[0].value;
  if (!EXACT_ONLY.has(field)) return slices.length;
  return slices.reduce(
    (count, { mask }) =>
      count + 2 ** (FIELD_BITS[field] - mask.toString(2).replaceAll('0', '').length),
    0,
  );
}

const NO_TEXTS: string[] = [];

export function refuseManyCases(count: number): void {
  if (count <= MAX_CASES) return;
  throw new LimitExceeded(
    `the predicates for one pair of hosts take over ${formatCount(MAX_CASES)} OpenFlow rules\nranges of eth.type, and many port ranges together, are the usual cause`,
  );
}

/** What a set asks of an untagged IPv4 packet, which is all that hosts and functions read. */
export function ofPlainIp(space: PacketSpace, set: PacketSet): PacketSet {
  return space.given(set, { 'eth.type': ETH_TYPE.ipv4 }, 'eth.type');
}

/** Sorts packets among disjoint sets, as cases to try in order; the last matches everything. */
export function casesOf(space: PacketSpace, sets: PacketSet[]): Case[] {
  const cases: Case[] = [];
  const settled = ({ sets, places }: SomeSets): number | undefined =>
    sets.every((set) => set <= ALL) ? (places[sets.indexOf(ALL)] ?? -1) : undefined;

  /** `below` is the set that later cases give all these packets to, if that is known. */
  const descend = (rest: SomeSets, match: Match, texts: string[], below?: number): void => {
    const set = settled(rest);
    if (set !== undefined) {
      if (set !== below) refuseManyCases(cases.push({ match, texts, set }));
      return;
    }
    const field = space.firstField(rest.sets);
    if (!field) {
      const { text, present, absent } = space.firstText(rest.sets)!;
      const without = { ...rest, sets: absent };
      descend({ ...rest, sets: present }, match, [...texts, text], settled(without));
      return descend(without, match, texts, below);
    }
    const slices: Slice[] = [];
    space.slices(rest, field, (slice) => slices.push(slice));
    const groups = [...groupBy(slices, ({ rest }) => `${rest.sets} ${rest.places}`).values()];
    const counts = groups.map((group) => ruleCount(field, group));
    const [[fallback]] = groups.splice(counts.indexOf(counts.reduce((a, b) => Math.max(a, b))), 1);
    for (const slice of groups.flat()) {
      for (const test of matchesOf(field, slice))
        descend(slice.rest, { ...match, ...test }, texts, settled(fallback.rest));
    }
    descend(fallback.rest, match, texts, below);
  };
  descend({ sets, places: [...sets.keys()] }, {}, NO_TEXTS);
  return cases;
}
