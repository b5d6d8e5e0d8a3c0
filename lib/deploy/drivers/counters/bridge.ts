import { getOrCreate } from '@/lib/common/maps';
import { metadataOf, TABLE } from '@/lib/devices/openflow/tables';
import { counterOfCookie, isOurCookie } from '@/lib/devices/render/openflow';
import type { CountOf, NodeCounters, Reading } from '../../telemetry/counters';
import { multipart, recordsIn, type OpenFlowConnection } from '../ovs/connection';
import { readFlows, type Flow } from '../ovs/flows';
import { meterIdInConfig } from '../ovs/meters';
import { steadyNow, timed } from './reading';

type RuleCount = CountOf<'rules'>;

// OpenFlow 1.3, sections 7.3.5.6 (ports), 7.3.5.12 and 7.3.5.13 (meters).
const [PORT_STATISTICS, METER_STATISTICS, METER_CONFIG] = [4, 9, 10];
const PORT_BYTES = 112;
const FIRST_RESERVED_PORT = 0xffffff00;
const UNSUPPORTED = 2n ** 64n - 1n;
/** Every port, or every meter. */
const ALL = Buffer.from([0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0]);

/** One rule can be both a class's own and the one that delivers it. */
function* subjectsOf(flow: Flow): Iterable<Omit<RuleCount, 'bytes'>> {
  const counter = counterOfCookie(flow.cookie);
  if (counter?.as === 'delivered') yield { ...counter, mac: flow.exact('eth_dst') };
  else if (counter && flow.drops) yield { ...counter, as: 'blocked' };
  else if (counter) yield { ...counter, port: flow.meter && flow.exact('in_port') };

  if (flow.table !== TABLE.ingress || !isOurCookie(flow.cookie)) return;
  const [metadata, mac] = [flow.exact('metadata'), flow.exact('eth_dst')];
  if (!metadata || mac === undefined) return;
  yield { statement: metadata - metadataOf(0), as: 'entered', port: flow.exact('in_port'), mac };
}

/** As fresh as the switch's last pass over its datapath, so call it just after one. */
export async function readRuleCounts(connection: OpenFlowConnection): Promise<Reading<RuleCount>> {
  const at = steadyNow();
  const flows = await readFlows(connection);
  const delayMs = steadyNow() - at;
  const sums = new Map<string, Required<Pick<RuleCount, 'rules' | 'ageMs'>> & RuleCount>();
  for (const flow of flows) {
    for (const subject of subjectsOf(flow)) {
      const key = `${subject.statement} ${subject.as} ${subject.port} ${subject.mac}`;
      const sum = getOrCreate(sums, key, () => ({
        ...subject,
        bytes: 0,
        rules: 0,
        ageMs: Infinity,
      }));
      sum.bytes += flow.byteCount;
      sum.rules++;
      sum.ageMs = Math.min(sum.ageMs, Math.floor(flow.ageMs - delayMs));
    }
  }
  return { at, counts: [...sums.values()].filter(({ bytes }) => bytes > 0) };
}

async function readMeterCounts(connection: OpenFlowConnection): Promise<CountOf<'meters'>[]> {
  const [configs, statistics] = await Promise.all(
    [METER_CONFIG, METER_STATISTICS].map((kind) => connection.ask(multipart(kind, ALL))),
  );
  const rates = new Map<number, number>();
  for (const config of recordsIn(configs)) {
    if (config.length >= 24) rates.set(config.readUInt32BE(4), 1000 * config.readUInt32BE(12));
  }
  return [...recordsIn(statistics, 4)].flatMap((record) => {
    const id = meterIdInConfig(record.readUInt32BE(0));
    // The count of its first band, which is our only one.
    const droppedBytes = record.length >= 56 ? Number(record.readBigUInt64BE(48)) : 0;
    if (id === undefined || droppedBytes === 0) return [];
    return { id, droppedBytes, rateBps: rates.get(record.readUInt32BE(0)) };
  });
}

async function readPortCounts(connection: OpenFlowConnection): Promise<CountOf<'ports'>[]> {
  const bytes = Buffer.concat(await connection.ask(multipart(PORT_STATISTICS, ALL)));
  const counts: CountOf<'ports'>[] = [];
  for (let at = 0; at < bytes.length; at += PORT_BYTES) {
    const port = bytes.readUInt32BE(at);
    const [received, sent] = [bytes.readBigUInt64BE(at + 24), bytes.readBigUInt64BE(at + 32)];
    if (port >= FIRST_RESERVED_PORT || received === UNSUPPORTED || sent === UNSUPPORTED) continue;
    counts.push({ port, receivedBytes: Number(received), sentBytes: Number(sent) });
  }
  return counts;
}

/** All that OpenFlow tells of a bridge. It starts no process. */
export async function readBridgeCounters(connection: OpenFlowConnection): Promise<NodeCounters> {
  const [ports, meters, rules] = await Promise.all([
    timed(readPortCounts(connection)),
    timed(readMeterCounts(connection)),
    readRuleCounts(connection),
  ]);
  return { rules, meters, ports };
}
