import type { NewFlow } from '@/components/client/api';
import { inspectApi } from '@/components/client/inspect-api';

export type FlowEnds = Pick<NewFlow, 'src' | 'dst'> & Partial<Pick<NewFlow, 'protocol' | 'port'>>;

/** The hosts of one of the statement's packets, with its protocol and port if it is TCP or UDP. */
export async function exampleFlow(
  networkId: string,
  compilationId: string,
  statement: string,
): Promise<FlowEnds> {
  const { query, trace } = await inspectApi.trace({ networkId, compilationId }, { statement });
  if (!query || !trace) throw new Error(`${statement} has no packets between two hosts.`);
  const protocol = (['tcp', 'udp'] as const).find((each) => `${each}.dst` in trace.packet);
  const port = protocol && Number(trace.packet[`${protocol}.dst`]);
  return { src: query.from, dst: query.to, protocol, port };
}
