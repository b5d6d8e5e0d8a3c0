import type { Topology } from '@/lib/topology/model';
import { answerWith } from '@/components/import/worker-side';
import { autoLayout } from '@/components/map/auto-layout';
import { mapSvg, type Palette } from './map-svg';

export interface MapRequest {
  title: string;
  topology: Topology;
  palette: Palette;
}

answerWith(async ({ title, topology, palette }: MapRequest) =>
  mapSvg(title, topology, autoLayout(topology), palette),
);
