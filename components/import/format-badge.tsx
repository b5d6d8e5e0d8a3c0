import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';

const TITLES: Record<string, string> = {
  json: 'Merlin JSON',
  'node-link': 'Node-link JSON',
  graphml: 'GraphML',
  gml: 'GML',
  dot: 'DOT',
  miniedit: 'MiniEdit',
  sndlib: 'SNDlib',
  repetita: 'Repetita',
  csv: 'CSV',
};

export function FormatBadge({ format }: { format: string | undefined }): ReactNode {
  return format && <Badge>{TITLES[format] ?? format}</Badge>;
}
