import { Play } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import type { Example } from '@/lib/api/types';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { WatchLines } from '@/components/workbench/launch/watch-lines';
import { DOTTED, Thumbnail } from './thumbnail';
import type { Opener } from './use-opener';

interface CardProps {
  example: Example;
  opener: Opener;
}

const CARD =
  'group relative overflow-hidden rounded-xl border bg-panel transition hover:border-accent-line hover:shadow-md';

/** Run is stretched over the card, so that a click anywhere but on the other button runs it. */
function Actions(props: CardProps & { titleId: string; isFeatured?: boolean }): ReactNode {
  const { example, opener, titleId, isFeatured } = props;
  const { way, error } = opener.stateOf(example);
  return (
    <div className="mt-auto pt-3.5">
      {error && (
        <Notice severity="error" className="mb-2 rounded-md">
          The example was not opened. {error.message}
        </Notice>
      )}
      <div className="flex items-center gap-1">
        <Button
          icon={Play}
          look={isFeatured ? 'primary' : 'plain'}
          aria-label={`Run ${example.title}`}
          busy={way === 'run'}
          onClick={() => opener.open(example, 'run')}
          className={`after:absolute after:inset-0 ${isFeatured ? 'px-4' : 'group-hover:border-accent-line group-hover:text-accent'}`}
        >
          Run
        </Button>
        <Button
          look="quiet"
          title="Open it without deploying it"
          aria-describedby={titleId}
          busy={way === 'open'}
          onClick={() => opener.open(example, 'open')}
          className="relative"
        >
          Open only
        </Button>
      </div>
    </div>
  );
}

export function ExampleCard({ example, opener }: CardProps): ReactNode {
  const titleId = useId();
  return (
    <article aria-labelledby={titleId} className={`flex size-full flex-col ${CARD}`}>
      <div className={`h-30 border-b ${DOTTED}`}>
        <Thumbnail topology={example.topology} />
      </div>
      <div className="flex flex-1 flex-col p-3.5">
        <h3 id={titleId} className="font-semibold">
          {example.title}
        </h3>
        <p className="text-sm text-muted">{example.description}</p>
        <WatchLines lines={example.watch} className="mt-2.5 gap-1.5" />
        <Actions {...{ example, opener, titleId }} />
      </div>
    </article>
  );
}

/** Without its comments. Paths and rates stand out, since they are what a policy is for. */
function PolicyExcerpt({ policy }: { policy: string }): ReactNode {
  const text = policy.replace(/^#.*\n/gm, '').trim();
  const parts = text.split(/((?<=-> )[^;\]]+|\b(?:min|max)\([^)]*\))/);
  return (
    <pre className="font-mono text-xs text-muted">
      {parts.map((part, index) => (
        <span key={index} className={index % 2 ? 'font-medium text-accent' : undefined}>
          {part}
        </span>
      ))}
    </pre>
  );
}

/** The example to start with, beside its policy. */
export function FeaturedCard({ example, opener }: CardProps): ReactNode {
  const titleId = useId();
  return (
    <article aria-labelledby={titleId} className={`flex ${CARD}`}>
      <div className="flex min-w-0 flex-1 flex-col p-5">
        <p className="text-xs font-medium text-accent">Start here</p>
        <h2 id={titleId} className="mt-0.5 text-lg font-semibold">
          {example.title}
        </h2>
        <p className="text-sm text-muted">{example.description}</p>
        <WatchLines lines={example.watch} className="mt-3 gap-1.5" />
        <Actions {...{ example, opener, titleId }} isFeatured />
      </div>
      <div className="flex items-center border-l bg-canvas/50 p-5 @max-xl:hidden">
        <PolicyExcerpt policy={example.policy} />
      </div>
      <div className={`w-3/10 border-l @max-4xl:hidden ${DOTTED}`}>
        <Thumbnail topology={example.topology} />
      </div>
    </article>
  );
}
