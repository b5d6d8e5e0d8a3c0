'use client';

import type { ReactNode } from 'react';
import { useMayChangeNetworks } from '@/components/account/caller';
import { TopBar } from '@/components/ui/top-bar';
import { ExampleGallery } from './example-gallery';
import { NetworkList } from './network-list';
import { OwnNetwork } from './own-network';

interface SectionProps {
  title: string;
  className?: string;
  children: ReactNode;
}

function Section({ title, className, children }: SectionProps): ReactNode {
  return (
    <section aria-label={title} className={className}>
      <h2 className="mb-3 font-semibold">{title}</h2>
      {children}
    </section>
  );
}

export function Home(): ReactNode {
  const mayChange = useMayChangeNetworks();
  return (
    <>
      <TopBar />
      <main className="mx-auto max-w-7xl px-6 pt-14 pb-16">
        <h1 className="text-xl font-semibold tracking-tight">Say what the network should do.</h1>
        <p className="mt-2 max-w-xl text-lg text-muted">
          Write a short policy. Merlin chooses the paths, reserves the bandwidth, sets up the
          switches and shows you the traffic.
        </p>
        <div className="mt-10 grid grid-cols-1 gap-x-4 gap-y-10 lg:grid-cols-3">
          {mayChange && (
            <Section title="Start from an example" className="col-span-full">
              <ExampleGallery />
            </Section>
          )}
          <Section title="Your networks" className={mayChange ? 'lg:col-span-2' : 'col-span-full'}>
            <div className="grid min-h-44 grid-cols-1 overflow-hidden rounded-lg border bg-panel">
              <NetworkList />
            </div>
          </Section>
          {mayChange && (
            <Section title="Start from your own">
              <OwnNetwork />
            </Section>
          )}
        </div>
      </main>
    </>
  );
}
