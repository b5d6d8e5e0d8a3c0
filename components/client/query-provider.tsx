'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { isTransient } from './request';

function createClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      // The server is often on this very machine, so being "offline" says nothing about it.
      queries: { networkMode: 'always', retry: (count, error) => count < 2 && isTransient(error) },
      mutations: { networkMode: 'always' },
    },
  });
}

export function QueryProvider({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(createClient);
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}
