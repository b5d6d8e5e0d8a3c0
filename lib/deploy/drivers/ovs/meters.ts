import type { Meter } from '@/lib/devices/config';
import { isOurCookie, kilobitsOf, renderMeter } from '@/lib/devices/render/openflow';
import type { Difference } from '../../devices';
import {
  MESSAGE,
  multipart,
  recordsIn,
  Refusal,
  type Message,
  type OpenFlowConnection,
} from './connection';
import type { Flow } from './flows';

/** A meter has no cookie, so ours are those whose ids begin as our cookies do. */
const FIRST_ID = 0x4d4c0000;
const MAX_METER = 0xfffff;

// OpenFlow 1.3, sections 7.3.4.4 (meter modification), 7.3.5.13 and 7.3.5.14 (reading meters).
const [ADD, MODIFY, DELETE] = [0, 1, 2];
const [METER_CONFIG, METER_FEATURES] = [10, 11];
const KBPS_BURST_STATS = 0b1101;
const DROP_BAND = 1;

export const meterIdOnBridge = (id: number): number => FIRST_ID + id;
export const meterIdInConfig = (id: number): number | undefined =>
  id > FIRST_ID && id <= FIRST_ID + MAX_METER ? id - FIRST_ID : undefined;

/** As it is sent and as it is read back, but for the first two bytes. */
function encode({ id, rateBps, burstBits }: Meter, command = ADD): Buffer {
  const bytes = Buffer.alloc(24);
  bytes.writeUInt16BE(command, 0);
  bytes.writeUInt16BE(KBPS_BURST_STATS, 2);
  bytes.writeUInt32BE(meterIdOnBridge(id), 4);
  bytes.writeUInt16BE(DROP_BAND, 8);
  bytes.writeUInt16BE(16, 10);
  bytes.writeUInt32BE(kilobitsOf(rateBps), 12);
  bytes.writeUInt32BE(kilobitsOf(burstBits), 16);
  return bytes;
}

const isSame = (found: Buffer, meter: Meter): boolean =>
  found.subarray(2).equals(encode(meter).subarray(2));

function describe(found: Buffer): string {
  const id = `meter=${found.readUInt32BE(4)}`;
  if (found.length < 24) return id;
  return `${id},rate=${found.readUInt32BE(12)},burst_size=${found.readUInt32BE(16)}`;
}

export async function hasMeters(connection: OpenFlowConnection): Promise<boolean> {
  const [features] = await connection.ask(multipart(METER_FEATURES));
  return features.readUInt32BE(0) > 0;
}

/** What must happen to a bridge's meters. Deleting a meter deletes the rules that use it. */
export class MeterChanges {
  readonly differences: Difference[] = [];
  private readonly writes: Message[] = [];
  private readonly deletions: Message[] = [];
  private contested?: number;

  private constructor(private readonly connection: OpenFlowConnection) {}

  /** A meter that another's rule uses is theirs, whatever its id. */
  static async read(
    connection: OpenFlowConnection,
    flows: Flow[],
    wanted: readonly Meter[],
  ): Promise<MeterChanges> {
    const everyMeter = Buffer.from([0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0]);
    const records = recordsIn(await connection.ask(multipart(METER_CONFIG, everyMeter)));
    const found = new Map(Array.from(records, (bytes) => [bytes.readUInt32BE(4), bytes]));
    const foreign = new Set(flows.flatMap((flow) => (isOurCookie(flow.cookie) ? [] : flow.meter)));
    const changes = new MeterChanges(connection);
    const note = (kind: Difference['kind'], text: string): number =>
      changes.differences.push({ part: 'meters', kind, text });
    for (const meter of wanted) {
      const id = meterIdOnBridge(meter.id);
      const held = found.get(id);
      found.delete(id);
      if (held && isSame(held, meter)) continue;
      if (foreign.has(id)) changes.contested = id;
      changes.writes.push([MESSAGE.meterMod, encode(meter, held ? MODIFY : ADD)]);
      note(held ? 'changed' : 'missing', held ? describe(held) : renderMeter({ ...meter, id }));
    }
    for (const [id, held] of found) {
      if (meterIdInConfig(id) === undefined || foreign.has(id)) continue;
      const deletion = Buffer.concat([Buffer.from([0, DELETE, 0, 0]), held.subarray(4, 8)]);
      changes.deletions.push([MESSAGE.meterMod, deletion]);
      note('extra', describe(held));
    }
    return changes;
  }

  check(): void {
    if (this.contested === undefined) return;
    throw new Error(
      `Meter ${this.contested} is in Merlin's range, but a rule that is not Merlin's uses it. Give that rule a meter below ${FIRST_ID}.`,
    );
  }

  async write(): Promise<void> {
    await this.connection.tell(this.writes).catch((cause) => {
      if (!(cause instanceof Refusal)) throw cause;
      const remedy = 'It has no meters, or too few for the caps that start here.';
      throw new Error(`${cause.message} ${remedy}`, { cause });
    });
  }

  removeStale(): Promise<void> {
    return this.connection.tell(this.deletions);
  }
}
