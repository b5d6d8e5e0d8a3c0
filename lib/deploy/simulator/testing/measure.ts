import { setEveryNode } from '../../testing/set-every-node';
import { totalsOf } from '../../telemetry/testing/totals';
import { createSimulator } from '../index';

/** A simulator on a clock that only `measure` moves. Rates are in Mbit/s, or frames for functions, over one second. */
export async function startSimulator(topology, configs) {
  let time = 1_000_000;
  const target = createSimulator(topology, () => time);
  await setEveryNode(target, topology, configs);
  async function measure() {
    const before = totalsOf(await target.readCounters(), topology, configs.statements.length);
    time += 1000;
    const after = totalsOf(await target.readCounters(), topology, configs.statements.length);
    const rates = (list, field, unit = 125e3) =>
      after[list].map((entry, i) => Math.round((entry[field] - before[list][i][field]) / unit));
    return {
      sent: rates('statements', 'sentBytes'),
      delivered: rates('statements', 'deliveredBytes'),
      ab: rates('links', 'abBytes'),
      ba: rates('links', 'baBytes'),
      seen: rates('functions', 'seenPackets', 1),
      dropped: rates('functions', 'droppedPackets', 1),
    };
  }
  return { target, measure };
}

export const TCP = { id: 'tcp', src: 'h1', dst: 'h3', protocol: 'tcp', port: 80 };
export const FLOOD = { id: 'udp', src: 'h2', dst: 'h4', protocol: 'udp', port: 9, rateBps: 150e6 };
