import { LimitExceeded } from '@/lib/common/limit';
import type { DeviceConfigs } from '@/lib/devices/config';
import type { Topology } from '@/lib/topology/model';
import { Findings, type Finding } from './findings';
import { overbookings } from './install/booking';
import { refusals } from './install/configs';
import type { Intent } from './intent';
import { judgeTraffic } from './judge';
import { hostsOf } from './judge/hosts';
import { Walker } from './network/walker';
import { wire } from './network/wiring';
import { Frames } from './symbolic/frames';

const TOO_INTRICATE =
  'the sets of packets grow too intricate to check\nmake the predicates simpler, or the policy smaller';

/** Where the configs do other than the policy says. No finding is a proof that they never do. */
export function checkConfigs(
  topology: Topology,
  intent: Intent,
  configs: DeviceConfigs,
): Finding[] {
  const programs = configs.functions.flatMap(({ program }) =>
    typeof program === 'string' ? [] : [program],
  );
  const testers = [...programs, ...configs.hosts.flatMap(({ filters }) => filters)];
  const texts = testers.flatMap(({ cases }) => cases.flatMap((one) => one.texts));
  const frames = new Frames([...new Set([...intent.packets.payloads, ...texts])]);
  const findings = new Findings(frames, intent.statements);
  const devices = wire(topology, configs);

  const names = intent.statements.map(({ name }) => name);
  if (JSON.stringify(names) !== JSON.stringify(configs.statements))
    findings.note('counter', 'the configs name other statements than the policy has');
  for (const cause of refusals(devices, configs)) findings.note('refused', cause);
  if (findings.all.length > 0) return findings.all;

  for (const device of devices.values())
    for (const cause of overbookings(device)) findings.note('overbooked', cause);
  try {
    const translations = programs.flatMap(({ nat }) => nat?.translations ?? []);
    const hosts = hostsOf(frames, devices.values(), translations);
    judgeTraffic({ intent, frames, hosts, findings, walker: new Walker(frames) });
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    findings.note('too-intricate', TOO_INTRICATE);
  }
  return findings.all;
}
