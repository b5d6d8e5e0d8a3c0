import { createHash } from 'node:crypto';
import { isOurCookie, OUR_COOKIES, type OvsRule } from '@/lib/devices/render/openflow';
import type { Difference } from '../../devices';
import { runProgram } from '../run-program';
import { commitBundle, flowMod } from './bundle';
import { Refusal, type Message, type OpenFlowConnection } from './connection';
import { placeOf, readFlows, type Flow } from './flows';

/** By their table, priority and match. `line` is for `ovs-ofctl add-flows`. */
export type RuleLines = Map<string, { line: string; rule: OvsRule }>;

/** At least one of the two lines is there. */
interface Change {
  key: string;
  found?: string;
  wanted?: string;
}

/** With `messages`, the same changes can be made without a process. */
export interface RulePlan {
  changes: Change[];
  messages?: Message[];
}

const OFCTL = ['ovs-ofctl', '-O', 'OpenFlow13', '--no-names'];

/** `diff-flows` opens its input by name, which takes a real pipe, and ends with 2 if it finds any. */
const DIFF_SCRIPT = 'cat | "$@" /dev/stdin; status=$?; [ $status = 2 ] || exit $status';

const cookieOf = (line: string): bigint => BigInt(/\bcookie=(\w+)/.exec(line)?.[1] ?? 0);
const isForeign = (line?: string): boolean => line !== undefined && !isOurCookie(cookieOf(line));

function fingerprintOf(flows: Flow[]): string {
  const hash = createHash('sha256');
  const ours = flows.filter(({ cookie }) => isOurCookie(cookie));
  for (const definition of ours.map((flow) => flow.definition).sort()) hash.update(definition);
  return hash.digest('hex');
}

/** Holds for as long as the bridge's own report of our rules has this fingerprint. */
interface Known {
  lines: RuleLines;
  fingerprint: string;
  /** The lines were compared with the bridge, and not only sent to it. */
  isChecked?: boolean;
}

const NO_RULES: Known = { lines: new Map(), fingerprint: fingerprintOf([]), isChecked: true };

function changesFrom(held: RuleLines, wanted: RuleLines): Change[] {
  return [...new Set([...held.keys(), ...wanted.keys()])]
    .map((key) => ({ key, found: held.get(key)?.line, wanted: wanted.get(key)?.line }))
    .filter((change) => change.found !== change.wanted);
}

/** A rule that is added over another inherits its counts, which is wrong if it counts something else. */
const removes = ({ found, wanted }: Change): boolean =>
  found !== undefined && (!wanted || cookieOf(found) !== cookieOf(wanted));

function commandsFor(change: Change): string[] {
  return [
    ...(removes(change) ? [`delete_strict cookie=${OUR_COOKIES} ${change.key}`] : []),
    ...(change.wanted ? [`add ${change.wanted}`] : []),
  ];
}

function messagesFor(change: Change, held: RuleLines, wanted: RuleLines): Message[] {
  return [
    ...(removes(change) ? [flowMod('delete', held.get(change.key)!.rule)] : []),
    ...(change.wanted ? [flowMod('add', wanted.get(change.key)!.rule)] : []),
  ];
}

/** One transaction: each packet meets the rules from before it, or those from after. */
export async function sendBundle(socketPath: string, commands: readonly string[]): Promise<void> {
  await runProgram(
    [...OFCTL, '--bundle', 'add-flows', `unix:${socketPath}`, '-'],
    commands.join('\n'),
  );
}

/** The rules of one bridge that have our cookie. */
export class BridgeRules {
  private known = NO_RULES;

  constructor(private readonly connection: OpenFlowConnection) {}

  /** What `send` must be given to get from `flows`, just read, to `wanted`. It changes nothing. */
  async plan(flows: Flow[], wanted: RuleLines): Promise<RulePlan> {
    const { lines: held, fingerprint } = this.known;
    if (fingerprintOf(flows) === fingerprint) {
      const changes = changesFrom(held, wanted);
      const foreign = new Set(
        flows.flatMap((flow) => (isOurCookie(flow.cookie) ? [] : flow.place)),
      );
      const collides = ({ key, found }: Change): boolean =>
        !found && foreign.has(placeOf(wanted.get(key)!.rule));
      if (foreign.size === 0 || !changes.some(collides)) {
        return { changes, messages: changes.flatMap((one) => messagesFor(one, held, wanted)) };
      }
    }
    const changes = await this.readChanges(wanted);
    const taken = changes.find(({ found }) => isForeign(found));
    if (taken) {
      throw new Error(
        `The rule "${taken.found}" is not Merlin's, and Merlin needs its match and priority. Remove it, or give it another priority.`,
      );
    }
    if (changes.length === 0) this.known = { lines: wanted, fingerprint: fingerprintOf(flows) };
    return { changes };
  }

  async send({ changes, messages }: RulePlan, wanted: RuleLines): Promise<void> {
    if (changes.length === 0) return;
    const sendText = (): Promise<void> =>
      sendBundle(this.connection.path, changes.flatMap(commandsFor));
    if (!messages) await sendText();
    else {
      await commitBundle(this.connection, messages).catch((error) => {
        // `ovs-ofctl` can say which rule is refused, and why.
        if (error instanceof Refusal) return sendText();
        throw error;
      });
    }
    this.known = { lines: wanted, fingerprint: fingerprintOf(await readFlows(this.connection)) };
  }

  async compare(flows: Flow[], wanted: RuleLines): Promise<Difference[]> {
    const fingerprint = fingerprintOf(flows);
    const { lines, ...was } = this.known;
    const isAsChecked = was.isChecked && was.fingerprint === fingerprint;
    if (isAsChecked && changesFrom(lines, wanted).length === 0) return [];
    const changes = await this.readChanges(wanted);
    this.known = changes.length > 0 ? NO_RULES : { lines: wanted, fingerprint, isChecked: true };
    return changes.map(({ found, wanted: line = '' }) => ({
      part: 'rules',
      kind: !found ? 'missing' : line ? 'changed' : 'extra',
      text: found ?? line,
    }));
  }

  /** Open vSwitch does the comparing, as only it knows which spellings are one rule. */
  private async readChanges(wanted: RuleLines): Promise<Change[]> {
    const diff = [...OFCTL, 'diff-flows', `unix:${this.connection.path}`];
    const input = Array.from(wanted.values(), ({ line }) => line).join('\n');
    const output = await runProgram(['sh', '-c', DIFF_SCRIPT, 'sh', ...diff], input);
    const changes = new Map<string, Change>();
    for (const [, sign, text] of output.matchAll(/^([-+])(.+)$/gm)) {
      const [place] = text.split(/ (?:cookie|idle_timeout|hard_timeout|importance|actions)=/, 1);
      // With no table, a deletion would be from all of them.
      const key = place.startsWith('table=') ? place : `table=0 ${place}`;
      changes.set(key, { ...changes.get(key), key, [sign === '-' ? 'found' : 'wanted']: text });
    }
    return [...changes.values()].filter((change) => change.wanted || !isForeign(change.found));
  }
}
