import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { useExamples } from '@/components/client/queries';
import { Spinner } from '@/components/ui/button';
import { Failed, Notice } from '@/components/ui/states';
import { Thumbnail } from './thumbnail';
import { useCreateNetwork } from './use-create-network';

const GRID = 'grid gap-4 md:grid-cols-2 lg:grid-cols-3';

export function ExampleGallery(): ReactNode {
  const examples = useExamples();
  const create = useCreateNetwork();
  const opening = create.isPending || create.isSuccess ? create.variables : undefined;

  if (examples.isError) {
    return (
      <Failed title="The examples did not load" error={examples.error} retry={examples.refetch} />
    );
  }
  if (!examples.data) {
    return (
      <div role="status" aria-label="Loading the examples" className={GRID}>
        {[0, 1, 2, 3, 4, 5].map((card) => (
          <div key={card} className="h-34 rounded-lg bg-hover motion-safe:animate-pulse" />
        ))}
      </div>
    );
  }
  return (
    <>
      <ul className={GRID}>
        {examples.data.map(({ id, title, description, topology }) => (
          <li key={id}>
            <button
              disabled={opening !== undefined}
              onClick={() => create.mutate({ exampleId: id })}
              className="group flex size-full overflow-hidden rounded-lg border bg-panel text-left transition hover:border-accent-line hover:shadow-sm"
            >
              <span className="flex w-2/5 shrink-0 items-center border-r bg-[radial-gradient(var(--line)_1px,transparent_1px)] bg-size-[14px_14px] bg-center">
                <Thumbnail topology={topology} />
              </span>
              <span className="grid min-w-0 flex-1 content-start gap-1 p-3.5">
                <span className="flex items-center justify-between gap-1 font-semibold">
                  {title}
                  {opening && 'exampleId' in opening && opening.exampleId === id ? (
                    <Spinner />
                  ) : (
                    <ArrowRight
                      aria-hidden
                      size={14}
                      className="text-wire group-hover:text-accent"
                    />
                  )}
                </span>
                <span className="text-sm text-muted">{description}</span>
              </span>
            </button>
          </li>
        ))}
      </ul>
      {create.error && (
        <Notice severity="error" className="mt-3 rounded-md">
          The example was not opened. {create.error.message}
        </Notice>
      )}
    </>
  );
}
