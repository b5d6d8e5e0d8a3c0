import type { ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import type { StatementReport } from '@/lib/pipeline/report';
import { Select } from '@/components/ui/fields';
import { select } from '../use-selection';

const MAX_LISTED = 200;

interface StatementChoiceProps {
  /** Those with guarantees: the others take the same paths under every objective. */
  guaranteed: StatementReport[];
  chosen: StatementReport;
}

export function StatementChoice({ guaranteed, chosen }: StatementChoiceProps): ReactNode {
  const first = guaranteed.slice(0, MAX_LISTED);
  const listed = first.includes(chosen) ? first : [chosen, ...first];
  const unlisted = guaranteed.filter((statement, at) => at >= MAX_LISTED && statement !== chosen);
  return (
    <Select
      aria-label="Statement"
      className="w-48"
      value={chosen.name}
      onChange={({ target }) => select({ statement: target.value, src: undefined, dst: undefined })}
    >
      {listed.map(({ name }) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
      {unlisted.length > 0 && (
        <option disabled>{formatCount(unlisted.length)} more are not listed</option>
      )}
    </Select>
  );
}
