import type { ReactNode } from 'react';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { Pager, usePage } from './pager';
import { SeverityIcon } from './states';

function Row({ diagnostic }: { diagnostic: Diagnostic }): ReactNode {
  const { severity, message, line, column } = diagnostic;
  const [cause, ...details] = message.split('\n');
  return (
    <>
      <SeverityIcon severity={severity} />
      <span className="min-w-0 wrap-anywhere">
        {line !== undefined && (
          <span className="mr-2 text-muted figures">
            Line {line}
            {column !== undefined && `, column ${column}`}{' '}
          </span>
        )}
        {cause}
        <span className="block whitespace-pre-wrap text-muted">{details.join('\n')}</span>
      </span>
    </>
  );
}

interface DiagnosticListProps {
  label: string;
  diagnostics: Diagnostic[];
  /** Makes each diagnostic that has a place a button. */
  onPick?: (diagnostic: Diagnostic) => void;
}

const ROW = 'flex w-full items-start gap-2 px-3 py-1.5 text-left text-sm';

export function DiagnosticList({ label, diagnostics, onPick }: DiagnosticListProps): ReactNode {
  const page = usePage(diagnostics, 100);
  return (
    <>
      <ul aria-label={label}>
        {page.items.map((diagnostic, index) => (
          <li key={index}>
            {onPick && diagnostic.line !== undefined ? (
              <button className={`${ROW} hover:bg-hover`} onClick={() => onPick(diagnostic)}>
                <Row diagnostic={diagnostic} />
              </button>
            ) : (
              <div className={ROW}>
                <Row diagnostic={diagnostic} />
              </div>
            )}
          </li>
        ))}
      </ul>
      <Pager page={page} of="messages" />
    </>
  );
}
