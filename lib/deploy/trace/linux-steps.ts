import { capitalized, listOf } from '@/lib/common/words';
import {
  readsPackets,
  type FunctionConfig,
  type FunctionProgram,
  type HostCase,
  type HostConfig,
  type PacketTest,
} from '@/lib/devices/config';
import { renderFunctionPayloadRules } from '@/lib/devices/render/linux/function-rules';
import { outcomeOf, payloadChains } from '@/lib/devices/render/linux/host-filters';
import { hasTexts, MAIN_CHAIN, placeOfCase } from '@/lib/devices/render/linux/iptables';
import { nftTests } from '@/lib/devices/render/linux/matches';
import { classCommands, classOfShaper } from '@/lib/devices/render/linux/shapers';
import { IP_PROTO } from '@/lib/packets/fields';
import { printName, printString } from '@/lib/policy/names';
import { runFunction } from '../simulator/function';
import { passesTest, type Packet } from '../simulator/packet';
import type { StepReport } from './report';
import { describeShaper } from './words';

/** Where the payload starts under headers with no options, which names the chain that searches it. */
function payloadOffset({ ip_proto }: Packet): number {
  if (ip_proto === IP_PROTO.tcp) return 40;
  return ip_proto === IP_PROTO.udp || ip_proto === IP_PROTO.icmp ? 28 : 20;
}

function found({ texts }: PacketTest): string[] {
  return texts.length > 0 ? [`finds ${listOf(texts.map(printString))} in the payload`] : [];
}

function filterRule(
  { filters }: HostConfig,
  entry: HostCase,
  packet: Packet,
): Omit<StepReport, 'effect'> {
  const { cases } = filters.find((filter) => filter.cases.includes(entry))!;
  if (!hasTexts(cases))
    return { part: 'nftables', rule: nftTests(entry.match)[0] + outcomeOf(entry) };
  const index = filters
    .filter((one) => hasTexts(one.cases))
    .findIndex((one) => one.cases === cases);
  const offset = payloadOffset(packet);
  const rules = payloadChains(filters).get(`${MAIN_CHAIN}-${index}-${offset}`)!;
  return { part: 'iptables', rule: rules[placeOfCase(cases, entry, offset)] };
}

/** What the sender's filter, and the shaper that it picks, do. */
export function senderSteps(host: HostConfig, entry: HostCase, packet: Packet): StepReport[] {
  const { drops, mark } = entry;
  const shaper = host.shapers.find(({ id }) => id === entry.shaper);
  const effects = [
    ...found(entry),
    ...(drops ? ['drops it'] : []),
    ...(mark === undefined ? [] : ['marks it for the first bridge']),
    ...(shaper ? ['picks its shaper'] : []),
  ];
  const effect = capitalized(listOf(effects) || 'lets it pass');
  const filter = { ...filterRule(host, entry, packet), effect, ...(drops && { drops }) };
  if (!shaper) return [filter];
  const rule = classCommands(host, '$device').get(classOfShaper(shaper.id));
  return [filter, { part: 'tc', effect: `Shapes it to ${describeShaper(shaper)}`, rule }];
}

function functionRule(
  program: FunctionProgram,
  entry: FunctionProgram['cases'][number],
  packet: Packet,
): string {
  const script = renderFunctionPayloadRules(program);
  if (!script) return `${nftTests(entry.match)[0]}goto ${entry.drops ? 'refuse' : 'pass'}`;
  const offset = payloadOffset(packet);
  const rules = script.split('\n').filter((line) => line.startsWith(`-A ${MAIN_CHAIN}-${offset} `));
  return rules[placeOfCase(program.cases, entry, offset)];
}

export function functionStep(config: FunctionConfig, packet: Packet): StepReport {
  const { program, port } = config;
  const part = `function ${printName(config.name)}`;
  const result = runFunction(config, packet);
  if (program === 'missing')
    return { part, effect: 'Loses it: it has no implementation', drops: true };
  if (program === 'external')
    return {
      part,
      effect: `Is the appliance on port ${port}, which is taken to return it as it is`,
    };
  if (result === 'function-tagged')
    return { part, effect: "Drops it: it cannot read under the sender's own tag", drops: true };

  const isRead = readsPackets(program) && packet.ip_proto !== undefined;
  const entry = isRead ? program.cases.find((test) => passesTest(packet, test)) : undefined;
  const drops = typeof result === 'string';
  const effects = [
    ...(program.logs ? ['logs it'] : []),
    ...(entry ? found(entry) : []),
    ...(!drops && result.ip_dscp !== packet.ip_dscp ? ['sets its DSCP'] : []),
    ...(!drops && result.ip_src !== packet.ip_src ? ['translates its source'] : []),
    drops ? 'drops it' : 'returns it',
  ];
  const rule = entry && functionRule(program, entry, packet);
  return { part, effect: capitalized(listOf(effects)), rule, ...(drops && { drops }) };
}
