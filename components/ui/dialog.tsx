import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { IconButton } from './button';

interface DialogProps {
  title: string;
  description: string;
  wide?: boolean;
  onClose: () => void;
  children: ReactNode;
}

export function Dialog({ title, description, wide, onClose, children }: DialogProps): ReactNode {
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 grid place-items-center overflow-auto bg-shade/50 p-6">
          <Radix.Content
            onCloseAutoFocus={() => opener?.focus()}
            className={`relative w-full min-w-0 overflow-hidden rounded-xl border bg-panel shadow-2xl outline-none ${wide ? 'max-w-5xl' : 'max-w-md'}`}
          >
            <header className="py-4 pr-12 pl-5 wrap-anywhere">
              <Radix.Title className="text-lg font-semibold">{title}</Radix.Title>
              <Radix.Description className="text-muted">{description}</Radix.Description>
            </header>
            {children}
            <div className="absolute top-3 right-3">
              <IconButton icon={X} label="Close" onClick={onClose} />
            </div>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function DialogActions({ children }: { children: ReactNode }): ReactNode {
  return (
    <footer className="flex items-center justify-end gap-2 border-t px-5 py-3">{children}</footer>
  );
}
