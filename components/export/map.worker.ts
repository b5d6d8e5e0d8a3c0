import type { Topology } from '@/lib/topology/model';
import { answerWith } from '@/components/import/worker-side';
import { forceLayout } from '@/components/map/force-layout';
import { placeNodes } from '@/components/map/layout';
import { mapSvg, type Palette } from './map-svg';

export interface MapRequest {
  title: string;
  topology: Topology;
  palette: Palette;
}

answerWith(async ({ title, topology, palette }: MapRequest) =>
  mapSvg(title, topology, placeNodes(topology, forceLayout), palette),
);
