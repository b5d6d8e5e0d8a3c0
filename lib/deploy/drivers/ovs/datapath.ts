import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MESSAGE, type Message, type OpenFlowConnection } from './connection';
import { callRpc, RpcError } from './json-rpc';

/*
 * Packets meet a cache of the rules. A pass over that cache brings it up to date, and the rules'
 * counts too. Passes come twice a second, and at once after any request to change a rule.
 */

/** With datapaths of two types, Open vSwitch cannot say when a pass ends. */
const BLIND_PASS_MS = 50;
const PROMPT_MS = 20;

/** A strict deletion (OpenFlow 1.3, 7.3.4.1) of a rule with a cookie of ours that no rule has. */
function idleChange(): Message {
  const body = Buffer.alloc(48);
  body.writeBigUInt64BE(0x4d4cffffffffffffn, 0);
  body.fill(0xff, 8, 16);
  body.writeUInt8(4, 17);
  body.fill(0xff, 24, 36);
  body.writeUInt32BE(0x00010004, 40);
  return [MESSAGE.flowMod, body];
}

async function pass(directory: string, connection: OpenFlowConnection): Promise<void> {
  // The pid may be of another namespace, but it is the one in the socket's name.
  const pid = (await readFile(join(directory, 'ovs-vswitchd.pid'), 'utf8')).trim();
  const control = join(directory, `ovs-vswitchd.${pid}.ctl`);
  // Without a prompt the pass only comes later. One is wasted if it overtakes the request to wait.
  const prompt = (): void => void connection.tell([idleChange()]).catch(() => {});
  const prompting = setInterval(prompt, PROMPT_MS);
  try {
    await callRpc(control, 'revalidator/wait', [], prompt);
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    await sleep(BLIND_PASS_MS);
  } finally {
    clearInterval(prompting);
  }
}

/** By run directory, since all bridges of one Open vSwitch share the cache. */
const waits = new Map<string, { current: Promise<void>; next?: Promise<void> }>();

/** Joins the wait that is yet to begin, if there is one. */
function nextPassEnd(directory: string, connection: OpenFlowConnection): Promise<void> {
  const begin = (): Promise<void> => {
    const current = pass(directory, connection).finally(() => {
      if (!waits.get(directory)?.next) waits.delete(directory);
    });
    waits.set(directory, { current });
    return current;
  };
  const wait = waits.get(directory);
  return wait ? (wait.next ??= wait.current.then(begin, begin)) : begin();
}

/** Resolves once packets meet the rules as they are now, and the rules have counted all before now. */
export async function settleDatapath(
  directory: string,
  connection: OpenFlowConnection,
): Promise<void> {
  // The first pass to end may have begun too early.
  await nextPassEnd(directory, connection);
  await nextPassEnd(directory, connection);
}
