import { useWorkbench } from '../use-workbench';

export interface ExtraLiveTab {
  /** The `of` of its `LiveTab`. */
  value: 'tenants';
  label: string;
}

/** The live tabs that only some networks have. */
export function useLiveTabs(): ExtraLiveTab[] {
  const statements = useWorkbench().live.running?.compilation.report.statements ?? [];
  const hasTenants = statements.some(({ owner }) => owner !== undefined);
  return hasTenants ? [{ value: 'tenants', label: 'Tenant rates' }] : [];
}
