/** An extension has no dot before it. */
export const EXPORT_FORMATS = [
  { name: 'json', title: 'Merlin JSON', extension: 'json' },
  { name: 'dot', title: 'DOT', extension: 'dot' },
  { name: 'graphml', title: 'GraphML', extension: 'graphml' },
  { name: 'containerlab', title: 'containerlab', extension: 'clab.yml' },
  { name: 'mininet', title: 'Mininet script', extension: 'py' },
] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number]['name'];
