import { CopyPlus, Globe, Network, Redo2, Share2, Trash2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { countParts } from '@/lib/topology/edit/drawing';
import { Badge } from '@/components/ui/badge';
import { Button, IconButton } from '@/components/ui/button';
import { SaveState } from '../editor/policy-pane';
import { canArrange, type Layout } from './arrange';
import type { Commands } from './commands';
import type { DrawingSession, DrawingState } from './drawing-session';

const LAYOUTS = [
  { layout: 'force', name: 'Force', icon: Share2, title: 'Spread the nodes out by their links' },
  { layout: 'layered', name: 'Layered', icon: Network, title: 'Put the nodes in rows, hosts last' },
  { layout: 'geographic', name: 'Geographic', icon: Globe, title: 'By latitude and longitude' },
] as const;

interface ToolbarProps {
  session: DrawingSession;
  state: DrawingState;
  commands: Commands;
  hasErrors: boolean;
  onArrange: (layout: Layout) => void;
}

const Divider = (): ReactNode => <span aria-hidden className="mx-1.5 h-4 border-l" />;

export function Toolbar(props: ToolbarProps): ReactNode {
  const { session, state, commands, hasErrors, onArrange } = props;
  const { drawing, selection, canUndo, canRedo, save } = state;
  return (
    <>
      <div className="-ml-1.5 flex flex-1 items-center">
        <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={() => session.undo()} />
        <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={() => session.redo()} />
        <Divider />
        <IconButton
          icon={CopyPlus}
          label="Duplicate"
          disabled={selection.nodes.length === 0}
          onClick={() => commands.duplicate()}
        />
        <IconButton
          icon={Trash2}
          label="Delete"
          disabled={countParts(selection) === 0}
          onClick={() => commands.remove()}
        />
        <Divider />
        <div role="group" aria-label="Layout" className="flex">
          {LAYOUTS.map(({ layout, name, ...button }) => (
            <Button
              key={layout}
              look="quiet"
              disabled={!canArrange(drawing, layout)}
              onClick={() => onArrange(layout)}
              {...button}
            >
              <span className="max-xl:sr-only">{name}</span>
            </Button>
          ))}
        </div>
      </div>
      <p
        role="status"
        aria-label="Drawing"
        className="flex items-center gap-1.5 text-sm whitespace-nowrap text-muted figures"
      >
        {save.status === 'saved' && save.theirs === save.base.revision && (
          <Badge tone="accent">Changed elsewhere</Badge>
        )}
        <SaveState {...save} status={hasErrors ? 'failed' : save.status} />
      </p>
    </>
  );
}
