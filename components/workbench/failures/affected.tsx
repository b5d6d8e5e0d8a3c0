import type { ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import type { AffectedClasses } from '@/lib/pipeline/report';
import { countClasses } from '../deploy/words';

interface AffectedProps {
  statements: AffectedClasses[];
  /** Of classes, with those of the statements that are not listed. */
  count: number;
}

const MOST_STATEMENTS = 10;
const MOST_PAIRS = 2;

function describePairs({ pairs, count }: AffectedClasses): string {
  const named = pairs.slice(0, MOST_PAIRS).map(({ src, dst }) => `${src} → ${dst}`);
  const more = count - named.length;
  return named.join(', ') + (more > 0 ? ` and ${formatCount(more)} more` : '');
}

/** The classes that a failure harms, by statement. */
export function Affected({ statements, count }: AffectedProps): ReactNode {
  const shown = statements.slice(0, MOST_STATEMENTS);
  const unlisted = shown.reduce((left, each) => left - each.count, count);
  return (
    <ul>
      {shown.map((each) => (
        <li key={each.statement}>
          <span className="font-medium">{each.statement}</span>{' '}
          <span className="text-muted">{describePairs(each)}</span>
        </li>
      ))}
      {unlisted > 0 && <li className="text-muted">and {countClasses(unlisted)} of others</li>}
    </ul>
  );
}
