import type { Topology } from '@/lib/topology/model';
import { answerWith } from '@/components/import/worker-side';
import { autoLayout } from './auto-layout';

answerWith(async (topology: Topology) => autoLayout(topology));
