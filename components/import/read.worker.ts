import { importTopology, type ImportOptions } from '@/lib/topology/import';
import type { Source } from './source';
import { answerWith, contentOf } from './worker-side';

export interface ReadRequest extends ImportOptions {
  source: Source;
}

answerWith(async ({ source, ...options }: ReadRequest) =>
  importTopology(await contentOf(source), options),
);
