import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

const LOOKS = {
  plain: 'border bg-panel enabled:hover:bg-hover',
  primary: 'bg-accent text-accent-ink enabled:hover:opacity-90',
  danger: 'bg-bad text-panel enabled:hover:opacity-90',
  quiet: 'text-muted enabled:hover:bg-hover enabled:hover:text-ink',
};

interface ButtonProps extends ComponentProps<'button'> {
  look?: keyof typeof LOOKS;
  icon?: LucideIcon;
  busy?: boolean;
}

export function Spinner(): ReactNode {
  return <LoaderCircle aria-hidden size={14} className="shrink-0 motion-safe:animate-spin" />;
}

export function Button(props: ButtonProps): ReactNode {
  const { look = 'plain', icon: Icon, busy, disabled, className = '', children, ...rest } = props;
  return (
    <button
      type="button"
      disabled={disabled || busy}
      className={`inline-flex h-7 shrink-0 items-center justify-center gap-1.5 rounded-md px-2.5 text-sm font-medium whitespace-nowrap disabled:opacity-45 ${LOOKS[look]} ${className}`}
      {...rest}
    >
      {busy ? <Spinner /> : Icon && <Icon aria-hidden size={14} />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
}

export function IconButton({ icon: Icon, label, ...rest }: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={`inline-flex size-7 shrink-0 items-center justify-center rounded-md disabled:opacity-35 ${LOOKS.quiet}`}
      {...rest}
    >
      <Icon aria-hidden size={15} />
    </button>
  );
}
