import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import {
  CHANGE_KINDS,
  CHANGE_WORDS,
  type ChangeCounts,
  type ChangeKind,
  type ClassChange,
  type ClassChanges as Changes,
  type ClassState,
  type StatementChanges,
} from '@/lib/pipeline/preview/report';
import { Badge } from '@/components/ui/badge';
import { plural } from '@/components/ui/format';
import { countClasses } from '../words';

const TONES: Record<ChangeKind, 'plain' | 'accent' | 'warn' | 'bad'> = {
  dropped: 'bad',
  guaranteeLowered: 'warn',
  capLowered: 'warn',
  moved: 'accent',
  packets: 'plain',
  guaranteeRaised: 'accent',
  capRaised: 'accent',
  removed: 'plain',
  added: 'plain',
};

/** The gravest come first. */
export function Counts({ counts }: { counts: ChangeCounts }): ReactNode {
  return CHANGE_KINDS.filter((kind) => counts[kind]).map((kind) => (
    <Badge key={kind} tone={TONES[kind]}>
      {formatCount(counts[kind]!)} {CHANGE_WORDS[kind]}
    </Badge>
  ));
}

const ASPECTS: Record<string, (state: ClassState) => string> = {
  Path: ({ path }) => path.join(' → '),
  Functions: ({ functions }) =>
    functions.map(({ name, at }) => `${name} at ${at}`).join(', ') || 'none',
  Guarantee: ({ minBps }) => (minBps > 0 ? formatRate(minBps) : 'none'),
  Cap: ({ cap }) => (cap ? `${formatRate(cap.maxBps)} for each ${cap.per}` : 'none'),
};

function Change({
  change: { src, dst, kinds, before, after },
}: {
  change: ClassChange;
}): ReactNode {
  const rows = Object.entries(ASPECTS)
    .map(([name, tell]) => ({ name, was: before && tell(before), is: after && tell(after) }))
    .filter(({ was, is }) => (was ?? 'none') !== (is ?? 'none'));
  return (
    <li className="py-1.5 wrap-anywhere">
      {src} → {dst}{' '}
      <span className="text-muted">· {kinds.map((kind) => CHANGE_WORDS[kind]).join(', ')}</span>
      <dl className="grid grid-cols-[4.5rem_minmax(0,1fr)] figures">
        {rows.map(({ name, was, is }) => (
          <div key={name} className="contents">
            <dt className="text-muted">{name}</dt>
            <dd className="flex flex-wrap gap-x-2">
              {is && <ins className="font-medium no-underline">{is}</ins>}{' '}
              {was && <del className="text-muted no-underline">was {was}</del>}
            </dd>
          </div>
        ))}
      </dl>
    </li>
  );
}

function Statement({ changes, open }: { changes: StatementChanges; open: boolean }): ReactNode {
  const { name, status, count, counts, classes } = changes;
  return (
    <details open={open} className="group border-t">
      <summary className="flex flex-wrap items-center gap-1.5 px-3 py-1.5 hover:bg-hover">
        <ChevronRight aria-hidden size={14} className="text-muted group-open:rotate-90" />
        <span className="min-w-0 flex-1 basis-24 truncate font-medium">
          {name}{' '}
          {status !== 'changed' && (
            <span className="font-normal text-muted">{status === 'added' ? 'new' : 'deleted'}</span>
          )}
        </span>
        <Counts counts={counts} />
      </summary>
      <ul className="pr-3 pb-1 pl-8">
        {classes.map((change, index) => (
          <Change key={index} change={change} />
        ))}
        {count > classes.length && (
          <li className="py-1.5 text-muted">and {countClasses(count - classes.length)} more</li>
        )}
      </ul>
    </details>
  );
}

/** Statements with so few changes, in a preview with so few statements, start unfolded. */
const MOST_UNFOLDED = 4;

export function ClassChanges({ changes }: { changes: Changes }): ReactNode {
  const { statements, omittedStatements } = changes;
  const note = 'border-t px-3 py-1.5 text-muted';
  return (
    <div className="text-sm">
      <h3 className="flex h-7 items-center px-3 text-xs font-medium text-muted">By statement</h3>
      {statements.length === 0 && <p className={note}>No class changes its path or its rates.</p>}
      {statements.map((each) => (
        <Statement
          key={each.name}
          changes={each}
          open={Math.max(statements.length, each.count) <= MOST_UNFOLDED}
        />
      ))}
      {omittedStatements > 0 && (
        <p className={note}>and {plural(omittedStatements, 'more statement')}</p>
      )}
    </div>
  );
}
