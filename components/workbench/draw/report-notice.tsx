import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { hasErrors } from '@/lib/common/diagnostic';
import { IconButton } from '@/components/ui/button';
import { DiagnosticList } from '@/components/ui/diagnostic-list';
import { OVER_CANVAS } from './save-notices';
import type { Report } from './use-long-edits';

export function ReportNotice(props: { report: Report; onClose: () => void }): ReactNode {
  const { title, diagnostics } = props.report;
  return (
    <div
      role={hasErrors(diagnostics) ? 'alert' : 'status'}
      className={`${OVER_CANVAS} shrink-0 bg-panel`}
    >
      <div className="flex items-center justify-between gap-4 pt-1 pr-1 pl-3">
        <h3 className="text-sm font-medium">{title}</h3>
        <IconButton icon={X} label="Close" onClick={props.onClose} />
      </div>
      <div tabIndex={0} className="max-h-44 overflow-y-auto pb-1">
        <DiagnosticList label={title} diagnostics={diagnostics} />
      </div>
    </div>
  );
}
