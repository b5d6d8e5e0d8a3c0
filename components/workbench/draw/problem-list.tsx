import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import type { Parts } from '@/lib/topology/edit/drawing';
import type { Problem } from '@/lib/topology/edit/problems';
import { Badge } from '@/components/ui/badge';
import { Pager, usePage } from '@/components/ui/pager';
import { SeverityIcon } from '@/components/ui/states';

interface ProblemListProps {
  problems: Problem[];
  onPick: (parts: Parts) => void;
}

/** The last of the parts at fault is most often the one to mend. */
function culpritOf({ nodes, links }: Problem): Parts {
  return { nodes: links.length > 0 ? [] : nodes.slice(-1), links: links.slice(-1) };
}

export function ProblemList({ problems, onPick }: ProblemListProps): ReactNode {
  const page = usePage(problems, 50);
  if (problems.length === 0) {
    return (
      <p className="flex h-9 shrink-0 items-center gap-2 border-t px-3 text-sm text-muted">
        <Check aria-hidden size={14} className="text-good" /> No problems
      </p>
    );
  }
  return (
    <div className="flex max-h-2/5 shrink-0 flex-col border-t">
      <h2 className="flex h-9 shrink-0 items-center gap-2 px-3 text-sm font-medium">
        Problems
        <Badge tone={problems[0].severity === 'error' ? 'bad' : 'warn'}>
          {formatCount(problems.length)}
        </Badge>
      </h2>
      <ul aria-label="Problems of the drawing" className="overflow-y-auto pb-1.5">
        {page.items.map((problem, index) => (
          <li key={index}>
            <button
              className="flex w-full gap-2 px-3 py-1.5 text-left text-sm wrap-anywhere whitespace-pre-line hover:bg-hover"
              onClick={() => onPick(culpritOf(problem))}
            >
              <SeverityIcon severity={problem.severity} />
              {problem.message}
            </button>
          </li>
        ))}
      </ul>
      <Pager page={page} of="problems" />
    </div>
  );
}
