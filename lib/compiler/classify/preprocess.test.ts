import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { checkPolicy } from '@/lib/pipeline/check-policy';

const PORTS = [1, 2, 3];
const PACKETS = PORTS.flatMap((src) => PORTS.map((dst) => ({ src, dst })));

test('hidden and overlapping statements are those that enumeration finds, with true examples', () => {
  const seen = { error: 0, warning: 0 };
  for (const seed of seeds(400)) {
    const random = new Random(seed);
    const boxes = random.list(2, 6, () =>
      [0, 1].map(() => random.shuffled(PORTS).slice(random.between(0, 2))),
    );
    const text = boxes
      .map(
        ([src, dst], index) => `[ x${index} : udp.src in {${src}} and udp.dst in {${dst}} -> .* ]`,
      )
      .join('\n');
    const inBox = (index, { src, dst }) =>
      boxes[index][0].includes(src) && boxes[index][1].includes(dst);
    const owner = (packet) => boxes.findIndex((_, index) => inBox(index, packet));

    const expected = boxes.flatMap((_, index) => {
      const own = PACKETS.filter((packet) => inBox(index, packet));
      if (own.every((packet) => owner(packet) < index)) return [[index + 1, 'error']];
      const sticksOut = (earlier) =>
        earlier < index &&
        PACKETS.some((packet) => owner(packet) === earlier && !inBox(index, packet));
      return own.map(owner).some(sticksOut) ? [[index + 1, 'warning']] : [];
    });
    const diagnostics = checkPolicy(text);
    expect(
      diagnostics.map(({ line, severity }) => [line, severity]),
      text,
    ).toEqual(expected);
    for (const { line, severity, message } of diagnostics) {
      const [src, dst] = /udp\.src = (\d) and udp\.dst = (\d)/.exec(message).slice(1).map(Number);
      expect(inBox(line - 1, { src, dst }), text).toBe(true);
      expect(/(?:overlaps|goes to) x(\d)/.exec(message)[1], text).toBe(`${owner({ src, dst })}`);
      seen[severity]++;
    }
  }
  expect(Math.min(seen.error, seen.warning)).toBeGreaterThan(100);
});
