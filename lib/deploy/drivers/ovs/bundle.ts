import { IN_PORT, type Match } from '@/lib/devices/config';
import { renderCookie, type OvsAction, type OvsRule } from '@/lib/devices/render/openflow';
import { frame, MESSAGE, type Message, type OpenFlowConnection } from './connection';
import { BASIC_CLASS, FIELDS } from './flows';

/*
 * Rules as OpenFlow 1.3 messages (sections 7.2.3 to 7.2.5, and 7.3.4.1), which spares an update a
 * process for each bridge and stage. Bundles are the ONF's extension 230. Copying and loading bits
 * are Open vSwitch's own actions.
 */

const [ONF, NICIRA] = [0x4f4e4600, 0x2320];
const [BUNDLE_CONTROL, BUNDLE_ADD] = [2300, 2301];
const [OPEN, COMMIT, DISCARD] = [0, 4, 6];
const ATOMIC_AND_ORDERED = 3;
const BUNDLE_ID = 1;
const [ADD, DELETE_STRICT] = [0, 4];
const PKT_MARK = 0x00014204;
const ALL_ONES = -1;

/** A width in bytes, and a value. */
type Item = [number, number | bigint];

function pack(...items: Item[]): Buffer {
  const bytes = Buffer.alloc(items.reduce((sum, [width]) => sum + width, 0));
  let end = 0;
  for (const [width, value] of items) {
    end += width;
    for (let [at, rest] = [end - 1, BigInt(value)]; rest && at >= end - width; rest >>= 8n) {
      bytes[at--] = Number(rest & 0xffn);
    }
  }
  return bytes;
}

const padded = (bytes: Buffer): Buffer => Buffer.concat([bytes], Math.ceil(bytes.length / 8) * 8);

/** An action or an instruction. */
function element(type: number, body: Buffer): Buffer {
  const bytes = padded(Buffer.concat([pack([2, type], [2, 0]), body]));
  bytes.writeUInt16BE(bytes.length, 2);
  return bytes;
}

const widthOf = (name: keyof Match): number => Math.ceil(FIELDS[name][1] / 8);
const portOf = (port: number): number => (port >= IN_PORT ? 0xffff0000 + port : port);

function headerOf(name: keyof Match, hasMask = 0): Item {
  const [field] = FIELDS[name];
  return [4, BASIC_CLASS * 2 ** 16 + (field << 9) + (hasMask << 8) + (widthOf(name) << hasMask)];
}

/** The fields are listed with each after its prerequisites. */
function encodeMatch(match: Match): Buffer {
  const tests = (Object.keys(FIELDS) as (keyof Match)[]).flatMap((name): Item[] => {
    const [test, width] = [match[name], widthOf(name)];
    if (test === undefined) return [];
    if (typeof test === 'number') {
      return [headerOf(name), [width, name === 'in_port' ? portOf(test) : test]];
    }
    return [headerOf(name, 1), [width, BigInt(test.value) & BigInt(test.mask)], [width, test.mask]];
  });
  const body = pack(...tests);
  return padded(Buffer.concat([pack([2, 1], [2, 4 + body.length]), body]));
}

const extension = (subtype: number, ...items: Item[]): Buffer =>
  element(0xffff, pack([4, NICIRA], [2, subtype], ...items));

function encodeAction(action: OvsAction): Buffer {
  switch (action.type) {
    case 'output':
      return element(0, pack([4, portOf(action.port)], [8, 0]));
    case 'pushVlan':
      return element(17, pack([2, 0x8100]));
    case 'popVlan':
      return element(18, pack());
    case 'setQueue':
      return element(21, pack([4, action.queue]));
    case 'setField':
      return element(25, pack(headerOf(action.field), [widthOf(action.field), action.value]));
    case 'copyField': {
      const { from, to, offset, bits } = action;
      return extension(6, [2, bits], [2, offset], [2, 0], headerOf(from), headerOf(to));
    }
    case 'load': {
      const { field, offset, bits, value } = action;
      const header: Item = field === 'pkt_mark' ? [4, PKT_MARK] : headerOf(field);
      return extension(7, [2, (offset << 6) + bits - 1], header, [8, value]);
    }
  }
}

function encodeInstructions({ meter, actions, writeMetadata, gotoTable }: OvsRule): Buffer[] {
  const applied = Buffer.concat([pack([4, 0]), ...actions.map(encodeAction)]);
  return [
    meter !== undefined && element(6, pack([4, meter])),
    actions.length > 0 && element(4, applied),
    writeMetadata !== undefined && element(2, pack([4, 0], [8, writeMetadata], [8, ALL_ONES])),
    gotoTable !== undefined && element(1, pack([1, gotoTable])),
  ].filter((instruction) => instruction !== false);
}

/** A deletion takes only the rule with this very cookie. */
export function flowMod(command: 'add' | 'delete', rule: OvsRule): Message {
  const adds = command === 'add';
  const head = pack(
    [8, BigInt(renderCookie(rule.counts))],
    [8, adds ? 0 : ALL_ONES],
    [1, rule.table],
    [1, adds ? ADD : DELETE_STRICT],
    [4, 0], // No timeouts.
    [2, rule.priority],
    [12, ALL_ONES], // No buffer, and any port and group.
    [4, 0],
  );
  const instructions = adds ? encodeInstructions(rule) : [];
  return [MESSAGE.flowMod, Buffer.concat([head, encodeMatch(rule.match), ...instructions])];
}

/** The changes take effect together, or not at all. */
export async function commitBundle(
  connection: OpenFlowConnection,
  changes: Message[],
): Promise<void> {
  const head = (kind: number, type = 0): Buffer =>
    pack([4, ONF], [4, kind], [4, BUNDLE_ID], [2, type], [2, ATOMIC_AND_ORDERED]);
  const control = (type: number): Promise<unknown> =>
    connection.tell([[MESSAGE.experimenter, head(BUNDLE_CONTROL, type)]]);
  const add = head(BUNDLE_ADD);
  try {
    // A message in a bundle has the id of the one that carries it.
    await connection.tell([
      [MESSAGE.experimenter, head(BUNDLE_CONTROL, OPEN)],
      ...changes.map((change): Message => [
        MESSAGE.experimenter,
        (id) => Buffer.concat([add, frame(change, id)]),
      ]),
    ]);
  } catch (error) {
    await control(DISCARD).catch(() => {});
    throw error;
  }
  await control(COMMIT);
}
