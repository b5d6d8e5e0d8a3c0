'use client';

import { Command as CommandIcon } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { useCaller } from '@/components/account/caller';
import { IconButton } from '@/components/ui/button';
import { isApple } from '@/components/ui/platform';
import { Palette } from './palette';
import { offeredCommands, type Command } from './use-commands';

export function PaletteButton(): ReactNode {
  const caller = useCaller();
  const [opened, setOpened] = useState<{ commands: Command[]; opener: HTMLElement | null }>();
  const open = (): void =>
    setOpened({
      commands: offeredCommands(),
      opener: document.activeElement as HTMLElement | null,
    });

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const isMod = isApple() ? event.metaKey : event.ctrlKey;
    if (!caller || !isMod || event.shiftKey || event.altKey || event.key !== 'k') return;
    event.preventDefault();
    if (opened) setOpened(undefined);
    // What lies behind a dialog must stay as it is.
    else if (!document.querySelector('[role=dialog]')) open();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    addEventListener('keydown', listener, true);
    return () => removeEventListener('keydown', listener, true);
  }, []);

  if (!caller) return null;
  return (
    <>
      <IconButton
        icon={CommandIcon}
        label="Commands"
        title="Commands (Ctrl K or ⌘ K)"
        aria-keyshortcuts="Control+K Meta+K"
        onClick={open}
      />
      {opened && <Palette {...opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
