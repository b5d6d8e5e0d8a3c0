import type { StylesheetJson } from 'cytoscape';
import { themeValue } from '@/components/ui/theme';

/** Zoomed out, lines keep their weight, and shapes and text shrink more slowly than the map. */
export function mapStyle(zoom: number): StylesheetJson {
  const weight = Math.max(1, 0.8 / zoom);
  const size = Math.max(1, Math.sqrt(0.6 / zoom));
  const type = Math.min(weight, 1.5);
  const [canvas, panel, wire, muted, ink, accent, load, bad] = [
    'canvas',
    'panel',
    'wire',
    'muted',
    'ink',
    'accent',
    'load',
    'bad',
  ].map(themeValue);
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
    {
      selector: 'edge',
      style: {
        width: Math.max(1.5, weight),
        'line-color': wire,
        'overlay-opacity': 0,
        'curve-style': 'haystack',
      },
    },
    // Each property costs time for each element, so the lone links of a large map get few.
    {
      selector: 'edge[?label], edge[!isLone], edge.route, edge.bottleneck, edge.down',
      style: {
        ...text,
        label: 'data(label)',
        color: muted,
        'font-size': 10 * type,
        'curve-style': 'bezier',
        'control-point-step-size': 30,
        'source-distance-from-node': 2,
        'target-distance-from-node': 2,
      },
    },
    {
      selector: 'edge.used',
      style: { 'line-color': themeValue('accent-line'), width: Math.max(2, 1.2 * weight) },
    },
    {
      selector: 'edge.route',
      style: {
        width: 2.5 * weight,
        'z-index': 2,
        'line-color': accent,
        'source-arrow-color': accent,
        'target-arrow-color': accent,
        'arrow-scale': 0.95,
      },
    },
    { selector: 'edge.ab', style: { 'target-arrow-shape': 'triangle' } },
    { selector: 'edge.ba', style: { 'source-arrow-shape': 'triangle' } },
    { selector: 'node.route', style: { 'border-color': accent, color: ink, 'font-weight': 600 } },
    { selector: '.switch.route', style: { 'background-color': accent } },
    {
      selector: 'edge[halo > 0]',
      style: {
        color: load,
        'font-weight': 600,
        'underlay-color': load,
        'underlay-opacity': 0.22,
        'underlay-padding': (edge) => edge.data('halo') * weight,
      },
    },
    {
      selector: 'edge.bottleneck',
      style: {
        label: 'data(limit)',
        color: bad,
        'font-weight': 600,
        width: 3 * weight,
        'z-index': 3,
        'line-color': bad,
        'line-style': 'dashed',
        'line-dash-pattern': [6 * weight, 4 * weight],
        'source-arrow-color': bad,
        'target-arrow-color': bad,
      },
    },
    { selector: 'edge.full-ab', style: { 'target-arrow-shape': 'triangle' } },
    { selector: 'edge.full-ba', style: { 'source-arrow-shape': 'triangle' } },
    {
      selector: 'node.picked',
      style: { 'outline-width': 2 * weight, 'outline-color': ink, 'outline-offset': 4 * weight },
    },
    {
      selector: 'edge.picked',
      style: { 'line-outline-width': 2 * weight, 'line-outline-color': ink, color: ink },
    },
    {
      selector: 'edge.down',
      style: {
        label: '×',
        color: panel,
        'font-size': 14 * weight,
        'font-weight': 700,
        'text-background-color': bad,
        width: 2 * weight,
        'z-index': 4,
        'line-color': bad,
        'line-style': 'dashed',
        'line-dash-pattern': [2 * weight, 5 * weight],
        'line-outline-width': 0,
        'underlay-opacity': 0,
        'source-arrow-shape': 'none',
        'target-arrow-shape': 'none',
      },
    },
    { selector: 'edge.down.picked', style: { width: 4 * weight } },
    {
      selector: '.placement',
      style: {
        events: 'no',
        width: 1,
        height: 1,
        'border-width': 0,
        color: themeValue('accent-ink'),
        'font-size': 11 * weight,
        'font-weight': 600,
        'text-outline-width': 0,
        'text-valign': 'center',
        'text-margin-y': 0,
        'text-background-color': accent,
        'text-background-opacity': 1,
        'text-background-padding': '4px',
      },
    },
  ];
}
