import { Command as Cmdk } from 'cmdk';
import { Search } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { useRef, useState, type ReactNode } from 'react';
import { modifierName } from '@/components/ui/platform';
import { matchCommands } from './match';
import type { Command } from './use-commands';
import { usePageCommands } from './use-page-commands';

function Keys({ keys }: { keys: string }): ReactNode {
  const mod = modifierName();
  return (
    <span className="flex shrink-0 gap-1">
      {keys.split(/(?<=.)[-+ ]/).map((key, index) => (
        <kbd
          key={index}
          className="min-w-5 rounded border bg-panel px-1 text-center font-sans text-xs text-muted first-letter:uppercase"
        >
          {key === 'Mod' ? mod : key}
        </kbd>
      ))}
    </span>
  );
}

interface PaletteProps {
  commands: Command[];
  /** What had the focus, and gets it back. */
  opener: HTMLElement | null;
  onClose: () => void;
}

export function Palette({ commands, opener, onClose }: PaletteProps): ReactNode {
  const [typed, setTyped] = useState('');
  const chosen = useRef<Command>(undefined);
  const groups = matchCommands([...commands, ...usePageCommands()], typed);

  // A command may move the focus or open a dialog, so it runs once this one has let go.
  function afterClosing(event: Event): void {
    event.preventDefault();
    opener?.focus();
    chosen.current?.run();
  }

  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-50 flex items-start justify-center bg-shade/40 px-6 pt-[14dvh]">
          <Dialog.Content
            aria-describedby={undefined}
            onCloseAutoFocus={afterClosing}
            className="w-full max-w-xl overflow-hidden rounded-xl border bg-panel shadow-2xl outline-none"
          >
            <Dialog.Title className="sr-only">Commands</Dialog.Title>
            <Cmdk label="Find a command" shouldFilter={false} vimBindings={false} loop>
              <div className="flex items-center gap-2.5 border-b px-4">
                <Search aria-hidden size={16} className="text-muted" />
                <Cmdk.Input
                  value={typed}
                  onValueChange={setTyped}
                  placeholder="Type a command, or a name to go to"
                  className="h-12 flex-1 text-lg outline-none placeholder:text-muted"
                />
              </div>
              <Cmdk.List
                label="Commands"
                hidden={groups.size === 0}
                className="max-h-[min(26rem,60dvh)] scroll-py-8 overflow-y-auto p-1.5"
              >
                {[...groups].map(([group, members]) => (
                  <Cmdk.Group
                    key={group}
                    heading={
                      <p className="px-2.5 pt-2 pb-1 text-xs font-medium text-muted">{group}</p>
                    }
                    value={group}
                  >
                    {members.map((command, index) => (
                      <Cmdk.Item
                        key={`${index} ${command.title}`}
                        value={encodeURIComponent(JSON.stringify([group, index, command.title]))}
                        onSelect={() => {
                          chosen.current = command;
                          onClose();
                        }}
                        className="flex h-8 cursor-pointer items-center justify-between gap-3 rounded-md px-2.5 data-[selected=true]:bg-accent-wash data-[selected=true]:font-medium"
                      >
                        <span className="truncate">{command.title}</span>
                        {command.keys && <Keys keys={command.keys} />}
                      </Cmdk.Item>
                    ))}
                  </Cmdk.Group>
                ))}
              </Cmdk.List>
              {groups.size === 0 && (
                <p role="status" className="truncate px-4 py-8 text-center text-muted">
                  Nothing here matches “{typed}”.
                </p>
              )}
            </Cmdk>
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
