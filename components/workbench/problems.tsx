import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { DiagnosticList } from '@/components/ui/diagnostic-list';
import { Empty } from '@/components/ui/states';

interface ProblemsProps {
  diagnostics: Diagnostic[];
  onPick: (diagnostic: Diagnostic) => void;
}

export function Problems({ diagnostics, onPick }: ProblemsProps): ReactNode {
  if (diagnostics.length === 0) {
    return (
      <Empty icon={CircleCheck} title="No problems">
        The policy is checked as you type.
      </Empty>
    );
  }
  return (
    <div className="py-1.5">
      <DiagnosticList label="Problems" diagnostics={diagnostics} onPick={onPick} />
    </div>
  );
}
