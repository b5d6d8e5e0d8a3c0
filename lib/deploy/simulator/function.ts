import { readsPackets, type FunctionConfig, type FunctionProgram } from '@/lib/devices/config';
import { ETH_IP, inPrefix, passesTest, type Packet } from './packet';

export type FunctionDrop =
  /** One of its cases drops the packet, or it drops all that is not IPv4. */
  | 'function-drop'
  /** It cannot read under the host's own tag. */
  | 'function-tagged'
  /** It has no implementation. */
  | 'function-missing';

function translate(packet: Packet, nat: NonNullable<FunctionProgram['nat']>): Packet {
  const { ip_src = 0, ip_dst = 0 } = packet;
  if (nat.replies.some((prefix) => inPrefix(ip_dst, prefix))) return packet;
  const found = nat.translations.find(({ from }) => inPrefix(ip_src, from));
  return found ? { ...packet, ip_src: found.to.address + ip_src - found.from.address } : packet;
}

/** The frame that a function returns, or why it returns none. An appliance is taken to return all. */
export function runFunction({ program }: FunctionConfig, packet: Packet): Packet | FunctionDrop {
  if (program === 'missing') return 'function-missing';
  if (program === 'external' || !readsPackets(program)) return packet;
  if ((packet.vlans?.length ?? 0) > 1) return 'function-tagged';
  if (packet.eth_type !== ETH_IP) return program.dropsOthers ? 'function-drop' : packet;
  if (program.cases.find((test) => passesTest(packet, test))?.drops) return 'function-drop';
  const marked = program.dscp === undefined ? packet : { ...packet, ip_dscp: program.dscp };
  return program.nat ? translate(marked, program.nat) : marked;
}
