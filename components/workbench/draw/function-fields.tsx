import { Check, Minus, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { STANDARD_FUNCTIONS } from '@/lib/policy/vocabulary';
import type { NodeChange } from '@/lib/topology/edit/edits';
import { Findings } from '@/lib/topology/findings';
import type { TopologyNode } from '@/lib/topology/model';
import { readSettings } from '@/lib/topology/settings';
import { CommitField, common } from './commit-field';

interface FunctionFieldsProps {
  nodes: TopologyNode[];
  onChange: (changeOf: (node: TopologyNode) => NodeChange) => void;
}

export function FunctionFields({ nodes, onChange }: FunctionFieldsProps): ReactNode {
  const offered = nodes.flatMap(({ functions = [] }) => functions);
  const add = (names: string[]): void =>
    onChange(({ functions = [] }) => ({ functions: [...new Set([...functions, ...names])] }));
  const remove = (name: string): void =>
    onChange(({ functions }) => ({ functions: functions?.filter((each) => each !== name) }));

  function setParameters(parametersText: string): string | void {
    const findings = new Findings();
    const [{ name, kind, functions }] = nodes;
    const [{ parameters }] = readSettings([{ name, kind, functions, parametersText }], findings);
    if (findings.failed) return findings.diagnostics()[0].message;
    onChange(() => ({ parameters }));
  }

  return (
    <>
      <div role="group" aria-label="Functions" className="flex flex-wrap gap-1">
        <p className="w-full text-xs font-medium text-muted">Functions</p>
        {[...new Set([...STANDARD_FUNCTIONS, ...offered])].map((name) => {
          const has =
            common(nodes.map(({ functions = [] }) => functions.includes(name))) ?? 'mixed';
          const Icon = has === 'mixed' ? Minus : has ? Check : Plus;
          return (
            <button
              key={name}
              aria-pressed={has}
              className={`flex h-6 max-w-full items-center gap-1 rounded-full border pr-2 pl-1.5 text-sm ${has ? 'border-accent-line bg-accent-wash text-accent' : 'text-muted enabled:hover:bg-hover'}`}
              onClick={() => (has === true ? remove(name) : add([name]))}
            >
              <Icon aria-hidden size={12} className="shrink-0" />
              <span className="truncate">{name}</span>
            </button>
          );
        })}
      </div>
      <CommitField
        label="Another function"
        placeholder="Its name, such as ids"
        value=""
        onCommit={(text) => add(text.split(/[\s,]+/).filter(Boolean))}
      />
      {nodes.length === 1 && offered.length > 0 && (
        <CommitField
          label="Parameters, as JSON"
          placeholder={`Such as ${JSON.stringify({ [offered[0]]: { log: true } })}`}
          value={JSON.stringify(nodes[0].parameters) ?? ''}
          onCommit={setParameters}
        />
      )}
    </>
  );
}
