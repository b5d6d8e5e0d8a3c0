import { useSearchParams } from 'next/navigation';
import type { ComponentProps, MouseEvent, ReactNode } from 'react';
import { applyChange, select, type Selection } from '../use-selection';

interface SelectionLinkProps extends ComponentProps<'a'> {
  to: Selection;
}

/** Changes the selection in place, and can be opened in another tab like any link. */
export function SelectionLink({ to, ...rest }: SelectionLinkProps): ReactNode {
  const params = new URLSearchParams(useSearchParams());
  applyChange(params, to);
  function follow(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    select(to);
  }
  return <a href={`?${params}`} onClick={follow} {...rest} />;
}
