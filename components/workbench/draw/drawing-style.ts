import type { StylesheetJson } from 'cytoscape';
import { mapStyle } from '@/components/map/map-style';
import { themeValue } from '@/components/ui/theme';

/** The map's style, and on top of it selection, problems and the link that is being dragged. */
export function drawingStyle(zoom: number): StylesheetJson {
  const weight = Math.max(1, 0.8 / zoom);
  const [accent, bad, warn] = ['accent', 'bad', 'warn'].map(themeValue);
  const ring = { 'outline-width': 2 * weight, 'outline-offset': 4 * weight };
  const problem = (severity: string, color: string): StylesheetJson => [
    {
      selector: `node.${severity}`,
      style: {
        ...ring,
        'outline-color': color,
        'outline-style': 'dashed',
        color,
        'font-weight': 500,
        'text-wrap': 'wrap',
        'line-height': 1.2,
        'z-index': 2,
      },
    },
    {
      selector: `edge.${severity}`,
      style: { 'line-color': color, 'line-style': 'dashed', color, width: 2 * weight },
    },
  ];
  return [
    ...mapStyle(zoom),
    {
      selector: 'core',
      style: {
        'selection-box-color': accent,
        'selection-box-opacity': 0.12,
        'selection-box-border-color': accent,
        'selection-box-border-width': 1,
        'active-bg-color': accent,
        'active-bg-opacity': 0,
        'active-bg-size': 0,
        'outside-texture-bg-color': accent,
        'outside-texture-bg-opacity': 0,
      },
    },
    // Names keep clear of the rings.
    { selector: 'node.below', style: { 'text-margin-y': 10 } },
    { selector: 'node.above', style: { 'text-margin-y': -9 } },
    { selector: 'node.left', style: { 'text-margin-x': -11 } },
    { selector: 'node.right', style: { 'text-margin-x': 11 } },
    {
      selector: 'edge:selected',
      style: {
        'line-color': accent,
        color: accent,
        width: 2 * weight,
        'z-index': 2,
        'underlay-color': accent,
        'underlay-opacity': 0.18,
        'underlay-padding': 5 * weight,
      },
    },
    ...problem('warning', warn),
    ...problem('error', bad),
    {
      selector: 'edge.ports',
      style: {
        'source-label': 'data(aPort)',
        'target-label': 'data(bPort)',
        'source-text-offset': 16 * weight,
        'target-text-offset': 16 * weight,
        'font-weight': 600,
      },
    },
    {
      selector: 'node:selected, .eh-source, .eh-target',
      style: { ...ring, 'outline-color': accent, 'outline-style': 'solid' },
    },
    {
      selector: 'edge.eh-ghost, edge.eh-preview',
      style: { label: '', 'line-color': accent, width: 2 * weight },
    },
    { selector: 'node.eh-ghost', style: { label: '' } },
    { selector: 'edge.eh-ghost', style: { 'line-style': 'dashed' } },
    { selector: 'edge.eh-ghost.eh-preview-active', style: { opacity: 0 } },
  ];
}
