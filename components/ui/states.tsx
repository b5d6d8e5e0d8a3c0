import { CircleAlert, Info, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Severity } from '@/lib/common/diagnostic';
import { Button, Spinner } from './button';

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
  action?: ReactNode;
}

export function Empty({ icon: Icon, title, children, action }: EmptyProps): ReactNode {
  return (
    <div className="flex size-full flex-col items-center justify-center-safe p-6 text-center">
      <Icon aria-hidden size={20} strokeWidth={1.5} className="mb-2 shrink-0 text-muted" />
      <p className="font-medium">{title}</p>
      {children && <div className="mt-0.5 max-w-md text-sm text-muted">{children}</div>}
      {action && <div className="mt-3">{action}</div>}
    </div>
  );
}

export function Loading({ children }: { children: string }): ReactNode {
  return (
    <p role="status" className="flex size-full items-center justify-center gap-2 p-6 text-muted">
      <Spinner /> {children}
    </p>
  );
}

interface FailedProps {
  title: string;
  error: Error;
  retry: () => unknown;
}

export function Failed({ title, error, retry }: FailedProps): ReactNode {
  const action = <Button onClick={() => retry()}>Try again</Button>;
  return (
    <Empty icon={CircleAlert} title={title} action={action}>
      <span role="alert">{error.message}</span>
    </Empty>
  );
}

const SEVERITIES = {
  error: { Icon: CircleAlert, text: 'text-bad', wash: 'bg-bad-wash' },
  warning: { Icon: TriangleAlert, text: 'text-warn', wash: 'bg-warn-wash' },
  notice: { Icon: Info, text: 'text-muted', wash: 'bg-hover' },
};

export function SeverityIcon({ severity }: { severity: Severity }): ReactNode {
  const { Icon, text } = SEVERITIES[severity];
  return <Icon role="img" aria-label={severity} size={14} className={`mt-0.5 shrink-0 ${text}`} />;
}

interface NoticeProps {
  severity: Severity;
  className?: string;
  children: ReactNode;
  action?: ReactNode;
}

export function Notice({ severity, className = '', children, action }: NoticeProps): ReactNode {
  return (
    <div
      role={severity === 'error' ? 'alert' : 'status'}
      className={`flex shrink-0 items-start gap-2 px-3 py-2 text-sm ${SEVERITIES[severity].wash} ${className}`}
    >
      <SeverityIcon severity={severity} />
      <div className="max-h-40 min-w-0 flex-1 overflow-y-auto wrap-anywhere whitespace-pre-line">
        {children}
      </div>
      {action && <div className="-my-1.25 flex">{action}</div>}
    </div>
  );
}

export function ConnectionLost(): ReactNode {
  return (
    <Notice severity="warning" className="border-b">
      The connection to the server is lost, so what you see may be out of date. Reconnecting…
    </Notice>
  );
}
