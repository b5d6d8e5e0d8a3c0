import { ChevronDown, type LucideIcon } from 'lucide-react';
import { DropdownMenu as Radix } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';
import { Button } from './button';

interface MenuProps {
  label: string;
  icon: LucideIcon;
  busy?: boolean;
  disabled?: boolean;
  children: ReactNode;
}

/** For the top bar. In a narrow window its button keeps only the icon. */
export function Menu({ label, children, ...button }: MenuProps): ReactNode {
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>
        <Button look="quiet" title={label} className="max-[87rem]:px-1.5" {...button}>
          <span className="max-[87rem]:sr-only">{label}</span>
          <ChevronDown aria-hidden size={12} className="-mx-0.5 max-[87rem]:hidden" />
        </Button>
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          align="start"
          sideOffset={6}
          className="z-30 min-w-56 rounded-lg border bg-panel py-1 shadow-xl outline-none"
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function MenuGroup({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <Radix.Group aria-label={label} className="not-first:mt-1 not-first:border-t not-first:pt-1">
      <Radix.Label className="px-3 py-1 text-xs font-medium text-muted">{label}</Radix.Label>
      {children}
    </Radix.Group>
  );
}

interface MenuItemProps extends ComponentProps<typeof Radix.Item> {
  icon?: LucideIcon;
  hint?: string;
}

export function MenuItem({ icon: Icon, hint, children, ...rest }: MenuItemProps): ReactNode {
  return (
    <Radix.Item
      className="mx-1 flex h-7 cursor-pointer items-center gap-2 rounded-md px-2 text-sm outline-none data-highlighted:bg-hover"
      {...rest}
    >
      {Icon && <Icon aria-hidden size={14} className="text-muted" />}
      {children}
      {hint && <span className="ml-auto pl-4 font-mono text-xs text-muted">{hint}</span>}
    </Radix.Item>
  );
}
