import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { randomPacket, randomPredicate } from '@/lib/pipeline/testing/generate';
import { matches } from '@/lib/pipeline/testing/reference';
import { resolveText } from '@/lib/pipeline/testing/run';
import { EMPTY } from './diagram';
import { FIELDS, PREREQUISITES } from './fields';
import { PacketSpace } from './packet-space';

function setsOf(...sources) {
  const policy = resolveText(
    `[ ${sources.map((source, index) => `x${index} : ${source} -> .*`).join(' ; ')} ]`,
  );
  return {
    space: policy.space,
    sets: policy.statements.map((statement) => policy.packets(statement)),
  };
}

const toPacket = (space, packet) => ({
  ...packet,
  'vlan.tagged': Number(packet['vlan.id'] !== undefined),
  payload: space.payloads.filter((text) => packet.payload?.includes(text)),
});

/** Spells out the zeros of the fields that the packet's protocols have. */
function fromExample(example) {
  const packet = {};
  for (const field of FIELDS) {
    const [needed, value] = PREREQUISITES[field] ?? [];
    if (!needed || packet[needed] === value) packet[field] = example[field] ?? 0;
  }
  return {
    ...packet,
    payload: packet['eth.type'] === 0x800 ? (example.payload ?? []).join(' ') : undefined,
  };
}

test('sets of packets agree with the reference interpreter', () => {
  let inside = 0;
  for (const seed of seeds(400)) {
    const random = new Random(seed);
    const predicates = [0, 1].map(() => randomPredicate(random, { payloads: true }, 3));
    const {
      space,
      sets: [a, b],
    } = setsOf(...predicates.map(({ source }) => source));
    const where = `seed ${seed}: ${predicates.map(({ source }) => source).join(' ; ')}`;
    const combined = [a, space.union(a, b), space.intersect(a, b), space.subtract(a, b)];
    const expected = (packet) => {
      const [inA, inB] = predicates.map((predicate) => matches(predicate, packet));
      return [inA, inA || inB, inA && inB, inA && !inB];
    };
    const copy = PacketSpace.restore(JSON.parse(JSON.stringify(space.store(combined))));

    combined.forEach(
      (set, index) =>
        set !== EMPTY && expect(expected(fromExample(space.example(set)))[index], where).toBe(true),
    );
    for (let round = 0; round < 40; round++) {
      const packet = randomPacket(random);
      const verdicts = expected(packet);
      expect(
        combined.map((set) => space.has(set, toPacket(space, packet))),
        `${where} on ${JSON.stringify(packet)}`,
      ).toEqual(verdicts);
      expect(
        copy.sets.map((set) => copy.space.has(set, toPacket(space, packet))),
        where,
      ).toEqual(verdicts);
      if (verdicts[3]) expect(space.includes(b, a), where).toBe(false);
      inside += Number(verdicts[0]);
    }
  }
  expect(inside).toBeGreaterThan(2000);
}, 600_000);

test('tcp.dst != 80 never matches UDP, and !(tcp.dst = 80) matches all of it', () => {
  const {
    space,
    sets: [other, negated, udp],
  } = setsOf('tcp.dst != 80', '!(tcp.dst = 80)', 'ip.proto = udp');
  expect(space.intersect(other, udp)).toBe(EMPTY);
  expect(space.includes(negated, udp)).toBe(true);
});

test('equal sets have equal ids', () => {
  const { sets } = setsOf(
    'ip.dst = 10.0.0.0/8',
    'ip.dst in {10.128.0.0/9, 10.0.0.0/9}',
    'ip.dst = 10.0.0.0..10.255.255.255',
    'ipDst = 10.1.2.3/8',
  );
  expect(new Set(sets).size).toBe(1);
});

test('a payload that holds a text holds its parts', () => {
  const {
    space,
    sets: [long, short],
  } = setsOf('payload contains "attack"', 'payload contains "tack"');
  expect([space.includes(short, long), space.includes(long, short)]).toEqual([true, false]);
});
