import type { Drawing } from '@/lib/topology/edit/drawing';
import { answerWith } from '@/components/import/worker-side';
import { arranged, placed, type Layout } from './arrange';

export interface ArrangeRequest {
  drawing: Drawing;
  /** Without one, the nodes go where the map shows them. */
  layout?: Layout;
}

answerWith(async ({ drawing, layout }: ArrangeRequest) =>
  layout ? arranged(drawing, layout) : placed(drawing),
);
