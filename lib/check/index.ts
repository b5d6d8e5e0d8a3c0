import { LimitExceeded } from '@/lib/common/limit';
import type { DeviceConfigs } from '@/lib/devices/config';
import type { Topology } from '@/lib/topology/model';
import { Findings, type Finding } from './findings';
import { overbookings } from './install/booking';
import { rateRefusals, refusals } from './install/configs';
import type { Intent } from './intent';
import { judgeTraffic } from './judge';
import { hostsOf } from './judge/hosts';
import { RateJudge } from './judge/rates';
import { ledgerOf, type Ledger } from './ledger';
import { Walker } from './network/walker';
import { wire } from './network/wiring';
import { Frames } from './symbolic/frames';

const TOO_INTRICATE =
  'the sets of packets grow too intricate to check\nmake the predicates simpler, or the policy smaller';

/**
 * Where the configs do other than the policy says. No finding is a proof that they never do, and
 * `onProved` is then given the part of that proof which rests on rates.
 */
export function checkConfigs(
  topology: Topology,
  intent: Intent,
  configs: DeviceConfigs,
  onProved?: (ledger: Ledger) => void,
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
    const rates = new RateJudge();
    judgeTraffic({ intent, frames, hosts, rates, findings, walker: new Walker(frames) });
    if (findings.all.length === 0) onProved?.(ledgerOf(rates, devices.values(), intent));
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    findings.note('too-intricate', TOO_INTRICATE);
  }
  return findings.all;
}

/** What is left to check of configs whose rates have been changed as their ledger asks. */
export function checkRates(topology: Topology, configs: DeviceConfigs): string[] {
  const devices = [...wire(topology, configs).values()];
  return devices.flatMap((device) => [...rateRefusals(device), ...overbookings(device)]);
}
