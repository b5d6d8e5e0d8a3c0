import { importTopology, type ImportOptions, type ImportResult } from '@/lib/topology/import';
import type { Source } from './source';
import { answerWith, contentOf } from './worker-side';

/** On a larger network, hosts everywhere make too many pairs to add them unasked. */
const MAX_SWITCHES_GIVEN_HOSTS = 200;

export interface ReadRequest extends ImportOptions {
  source: Source;
}

export interface ReadAnswer extends ImportResult {
  addHosts: boolean;
}

/** Unless `addHosts` says otherwise, a network with no hosts gets some: it could carry nothing. */
answerWith(async ({ source, ...options }: ReadRequest): Promise<ReadAnswer> => {
  const content = await contentOf(source);
  const read = importTopology(content, options);
  const nodes = read.topology?.nodes;
  const wantsHosts =
    options.addHosts === undefined &&
    nodes !== undefined &&
    nodes.length <= MAX_SWITCHES_GIVEN_HOSTS &&
    nodes.every(({ kind }) => kind !== 'host');
  const withHosts = wantsHosts
    ? importTopology(content, { ...options, addHosts: true })
    : undefined;
  return withHosts?.topology
    ? { ...withHosts, addHosts: true }
    : { ...read, addHosts: options.addHosts ?? false };
});
