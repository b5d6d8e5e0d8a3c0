import { Maximize, Minus, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '@/components/ui/button';

export const ZOOM_STEP = 1.4;

interface Zoomable {
  zoomBy(factor: number): void;
  fit(): void;
}

export function ZoomButtons({ graph }: { graph: Zoomable | undefined }): ReactNode {
  return (
    <div className="absolute right-2 bottom-2 flex rounded-md border bg-panel">
      <IconButton icon={Minus} label="Zoom out" onClick={() => graph?.zoomBy(1 / ZOOM_STEP)} />
      <IconButton icon={Plus} label="Zoom in" onClick={() => graph?.zoomBy(ZOOM_STEP)} />
      <IconButton icon={Maximize} label="Fit the map" onClick={() => graph?.fit()} />
    </div>
  );
}
