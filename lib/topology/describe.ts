import { formatCount, listOf } from '@/lib/common/words';
import { quote } from './findings';
import type { DeviceLimits, FunctionParameters, TopologyNode } from './model';

/** What the parameters make a function do, as phrases that follow its name. */
export function describeParameters(parameters: FunctionParameters): string[] {
  const { texts, deny, allow, log, dscp, pool, port, returnPort = port } = parameters;
  const back = returnPort === port ? '' : `, returning on port ${returnPort}`;
  return [
    log !== undefined && (log ? 'logs' : 'does not log'),
    texts && `drops payloads with ${listOf(texts.map(quote), 4, 'or')}`,
    deny && `denies: ${deny}`,
    allow && `allows only: ${allow}`,
    dscp !== undefined && `sets DSCP to ${dscp}`,
    pool && `translates sources into ${pool}`,
    port !== undefined && `external appliance on port ${port}${back}`,
  ].filter((phrase) => typeof phrase === 'string');
}

export function describeFunction({ parameters = {} }: TopologyNode, name: string): string[] {
  return Object.hasOwn(parameters, name) ? describeParameters(parameters[name]) : ['no parameters'];
}

export function describeLimits({ rules, queues }: DeviceLimits): string {
  const part = (count: number | undefined, noun: string): string[] =>
    count === undefined ? [] : [`${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`];
  return [...part(rules, 'rule'), ...part(queues, 'queue')].join(', ');
}
