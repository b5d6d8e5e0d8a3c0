import type { StylesheetJson } from 'cytoscape';
import { themeValue } from '@/components/ui/theme';

/** The map's look, for Cytoscape's elements. Zoomed out, lines keep their weight, and shapes shrink slowly. */
export function mapStyle(zoom: number): StylesheetJson {
  const weight = Math.max(1, 0.8 / zoom);
  const size = Math.max(1, Math.sqrt(0.6 / zoom));
  const type = Math.min(weight, 1.5);
  const [canvas, panel, wire, muted, ink] = ['canvas', 'panel', 'wire', 'muted', 'ink'].map(
    themeValue,
  );
  const text = {
    'font-family': 'Inter Variable, sans-serif',
    'min-zoomed-font-size': 7,
    'text-background-color': canvas,
    'text-background-opacity': 1,
    'text-background-padding': '2px',
    'text-background-shape': 'roundrectangle',
    'overlay-opacity': 0,
  } as const;

  return [
    {
      selector: 'node',
      style: {
        ...text,
        label: 'data(label)',
        color: ink,
        'font-size': 12 * type,
        'text-valign': 'bottom',
        'text-margin-y': 6,
        'text-wrap': 'ellipsis',
        'text-max-width': `${130 * weight}px`,
        'text-background-opacity': 0,
        'text-outline-color': canvas,
        'text-outline-width': 2,
        'background-color': panel,
        'border-color': muted,
        'border-width': 2 * size,
      },
    },
    {
      selector: '.switch',
      style: {
        shape: 'round-rectangle',
        width: 20 * size,
        height: 20 * size,
        'background-color': muted,
      },
    },
    { selector: '.above', style: { 'text-valign': 'top', 'text-margin-y': -6 } },
    ...(['left', 'right'] as const).map((side) => ({
      selector: `.${side}`,
      style: {
        'text-valign': 'center' as const,
        'text-halign': side,
        'text-margin-y': 0,
        'text-margin-x': side === 'left' ? -7 : 7,
      },
    })),
    {
      selector: '.host',
      style: { width: 16 * size, height: 16 * size, color: muted, 'font-size': 11 * type },
    },
    { selector: '.middlebox', style: { shape: 'diamond', width: 26 * size, height: 26 * size } },
    { selector: 'edge[label]', style: { label: 'data(label)' } },
    {
      selector: 'edge',
      style: {
        width: Math.max(1.5, weight),
        'line-color': wire,
        ...text,
        color: muted,
        'font-size': 10 * type,
        'curve-style': 'bezier',
        'control-point-step-size': 30,
        'source-distance-from-node': 2,
        'target-distance-from-node': 2,
      },
    },
  ];
}
