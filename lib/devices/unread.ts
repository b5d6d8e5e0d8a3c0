// Hosts look for texts only in untagged frames, so no device ever sees a tagged one as having a text.
import type { Plan } from '@/lib/compiler/plan';
import type { PacketSet, PacketSpace } from '@/lib/packets/packet-space';
import { printName } from '@/lib/policy/names';
import type { Decisions } from './decisions';
import type { Tell } from './findings';

/** The packets with both a VLAN tag and a text. */
export function unreadPackets(space: PacketSpace): PacketSet {
  const withText = space.unionAll(space.payloads.map((text) => space.containing(text)));
  return space.intersect(space.equal('vlan.tagged', 1), withText);
}

export function warnOfUnread({ statements }: Plan, { space, sets }: Decisions, tell: Tell): void {
  if (space.payloads.length === 0) return;
  const unread = unreadPackets(space);
  statements.forEach(({ name, blocks }, statement) => {
    if (blocks.length === 0) return;
    if (!blocks.every(({ packets }) => space.includes(unread, sets[packets]))) return;
    const reason = `${printName(name)} gets no packet: it has only those with both a VLAN tag and a text, and hosts look for texts only in untagged frames`;
    tell('warning', `${reason}\ndecide tagged packets by their headers alone`, statement);
  });
}
