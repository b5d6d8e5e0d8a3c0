import type { ReactNode } from 'react';
import type { Example } from '@/lib/api/types';
import { useExamples } from '@/components/client/queries';
import { useCommands } from '@/components/palette/use-commands';
import { Failed } from '@/components/ui/states';
import { ExampleCard, FeaturedCard } from './example-card';
import { Section } from './section';
import { useOpener } from './use-opener';

const TOPICS: Record<Exclude<Example['topic'], 'first'>, string> = {
  guarantees: 'Guarantees under pressure',
  paths: 'Paths and functions',
  tenants: 'Tenants and negotiators',
  scale: 'Larger networks',
};

const GRID = 'grid gap-4 @xl:grid-cols-3';
const BLANK = 'rounded-xl bg-hover motion-safe:animate-pulse';

export function ExampleGallery(): ReactNode {
  const { data: examples, error, refetch } = useExamples();
  const opener = useOpener();
  useCommands(() =>
    (examples ?? []).map((example) => ({
      group: 'Run an example',
      title: example.title,
      run: () => opener.open(example, 'run'),
    })),
  );

  if (error) {
    return (
      <div className="h-60 rounded-xl border bg-panel">
        <Failed title="The examples did not load" error={error} retry={refetch} />
      </div>
    );
  }
  if (!examples) {
    return (
      <div role="status" aria-label="Loading the examples" className={GRID}>
        <div className={`col-span-full mb-12 h-60 ${BLANK}`} />
        {[0, 1, 2].map((card) => (
          <div key={card} className={`h-80 ${BLANK}`} />
        ))}
      </div>
    );
  }
  const about = (topic: string): Example[] => examples.filter((each) => each.topic === topic);
  return (
    <div className="grid grid-cols-1 gap-8">
      {about('first').map((example) => (
        <FeaturedCard key={example.id} example={example} opener={opener} />
      ))}
      {Object.entries(TOPICS).map(([topic, title]) => (
        <Section key={topic} title={title}>
          <div className={GRID}>
            {about(topic).map((example) => (
              <ExampleCard key={example.id} example={example} opener={opener} />
            ))}
          </div>
        </Section>
      ))}
    </div>
  );
}
