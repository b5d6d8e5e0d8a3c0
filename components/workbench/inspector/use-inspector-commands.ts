import { useCommands, type Command } from '@/components/palette/use-commands';
import { select, selectPart, selectStatement } from '../use-selection';
import { useWorkbench } from '../use-workbench';

/** The palette filters them all at each key. Any past these are found in the inspector's own lists. */
const MAX_OFFERED = 2000;

function goTo(group: string, named: { name: string }[], show: (name: string) => void): Command[] {
  return named.slice(0, MAX_OFFERED).map(({ name }) => ({
    group,
    title: name,
    run() {
      select({ view: undefined });
      show(name);
    },
  }));
}

export function useInspectorCommands(): void {
  const { topology, compiler } = useWorkbench();
  useCommands(() => [
    ...goTo('Go to statement', compiler.plan?.report.statements ?? [], selectStatement),
    ...goTo('Go to node', topology.nodes, (node) => selectPart({ node })),
  ]);
}
