'use client';

import type { ReactNode } from 'react';
import { useMayChangeNetworks } from '@/components/account/caller';
import { TopBar } from '@/components/ui/top-bar';
import { ExampleGallery } from './example-gallery';
import { NetworkList } from './network-list';
import { OwnNetwork } from './own-network';
import { Section } from './section';

function Welcome({ title, children }: { title: string; children: string }): ReactNode {
  return (
    <div className="mb-7">
      <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
      <p className="mt-2 max-w-2xl text-lg text-muted">{children}</p>
    </div>
  );
}

function OperatorHome(): ReactNode {
  return (
    <main className="mx-auto grid max-w-360 grid-cols-[minmax(0,1fr)_clamp(20rem,24vw,22rem)] items-start gap-x-6 px-6 pt-10 pb-16 max-md:grid-cols-1 max-md:gap-y-8 xl:gap-x-10 xl:px-10">
      <div className="@container">
        <Welcome title="Say what the network should do.">
          Write a short policy. Merlin chooses the paths, reserves the bandwidth and sets up the
          switches. One click runs any example on the simulator, with its traffic.
        </Welcome>
        <ExampleGallery />
      </div>
      {/* It stays in view only in a window that has room for all of it. */}
      <div className="top-6 grid grid-cols-1 gap-8 pt-2 [@media(height>=52rem)]:sticky">
        <Section title="Your networks">
          <NetworkList pageSize={6} />
        </Section>
        <Section title="Start from your own">
          <OwnNetwork />
        </Section>
      </div>
    </main>
  );
}

function ViewerHome(): ReactNode {
  return (
    <main className="mx-auto max-w-4xl px-6 pt-10 pb-16">
      <Welcome title="See what the networks are doing.">
        As a viewer, you can open any network and follow its policy, paths and traffic. To run an
        example or make a network, ask an administrator to make you an operator.
      </Welcome>
      <Section title="Networks">
        <NetworkList pageSize={12} />
      </Section>
    </main>
  );
}

export function Home(): ReactNode {
  return (
    <>
      <TopBar />
      {useMayChangeNetworks() ? <OperatorHome /> : <ViewerHome />}
    </>
  );
}
