import { select } from '../use-selection';

/** Of the Deployments view: each one's name, by what the address calls it. */
export const SECTIONS = {
  history: 'History',
  'what-if': 'What if',
  drift: 'Drift',
  agents: 'Agents',
  audit: 'Audit log',
};

export type Section = keyof typeof SECTIONS;

export const SECTION_KEYS = Object.keys(SECTIONS) as Section[];

export function showSection(section: Section): void {
  select({ view: 'deployments', section, preview: undefined });
}
