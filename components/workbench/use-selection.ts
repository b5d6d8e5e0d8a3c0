import { useSearchParams } from 'next/navigation';

const KEYS = [
  'view',
  'tenant',
  'statement',
  'src',
  'dst',
  'node',
  'link',
  'inspect',
  'tab',
  'range',
  'preview',
  'deployment',
  'log',
  'section',
  'revision',
  'trace',
  'hop',
  'config',
  'compare',
  'launch',
] as const;

export type Selection = Partial<Record<(typeof KEYS)[number], string>>;

/** A key that is given as undefined is cleared. */
export function applyChange(params: URLSearchParams, change: Selection): void {
  for (const [key, value] of Object.entries(change)) {
    if (value === undefined) params.delete(key);
    else params.set(key, value);
  }
}

/** Changes part of the selection. */
export function select(change: Selection): void {
  const url = new URL(location.href);
  applyChange(url.searchParams, change);
  if (url.href !== location.href) history.replaceState(null, '', url);
}

export function selectStatement(statement: string): void {
  select({ statement, src: undefined, dst: undefined, inspect: undefined });
}

/** Shows the facts of a node or a link. With neither, goes back to the statements. */
export function selectPart({ node, link }: { node?: string; link?: number }): void {
  const inspect = node === undefined && link === undefined ? undefined : 'topology';
  select({ node, link: link?.toString(), inspect });
}

/** Shows a deployment and its devices. With no id, follows the newest. */
export function selectDeployment(deployment?: string): void {
  select({ view: 'deployments', section: undefined, deployment, log: undefined });
}

/** What is selected lives in the address, so that every view can be reloaded and shared. */
export function useSelection(): Selection {
  const params = useSearchParams();
  return Object.fromEntries(KEYS.map((key) => [key, params.get(key) ?? undefined]));
}
