import type { Topology } from '@/lib/topology/model';
import { workerAnswer } from '@/components/import/ask-worker';
import { themeValue } from '@/components/ui/theme';
import type { MapPicture } from './map-svg';
import type { MapRequest } from './map.worker';

const PIXELS_PER_UNIT = 3;
/** Within what every browser allows a canvas. */
const MAX_PIXELS = 16_000_000;
const MAX_SIDE = 16_000;

const startDrawer = (): Worker => new Worker(new URL('./map.worker.ts', import.meta.url));

const draw = (request: MapRequest): Promise<MapPicture> => workerAnswer(startDrawer, request);

/** The map in the colours of the present theme. */
export async function mapImage(
  title: string,
  topology: Topology,
  format: 'png' | 'svg',
): Promise<Blob> {
  const [panel, wire, muted, ink] = ['panel', 'wire', 'muted', 'ink'].map(themeValue);
  const palette = { panel, wire, muted, ink };
  const { svg, width, height } = await draw({ title, topology, palette });
  const drawing = new Blob([svg], { type: 'image/svg+xml' });
  if (format === 'svg') return drawing;

  const image = new Image();
  image.src = URL.createObjectURL(drawing);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(
    PIXELS_PER_UNIT,
    Math.sqrt(MAX_PIXELS / (width * height)),
    MAX_SIDE / Math.max(width, height),
  );
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
