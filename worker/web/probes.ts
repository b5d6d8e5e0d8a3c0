// The paths for a load balancer, a supervisor and Prometheus.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { ApiFailure } from '@/lib/api/failure';
import { DatabaseLost, unexpected } from '@/lib/api/unexpected';
import { authorize } from '@/lib/auth/authorize';
import { identifyIncoming } from '@/lib/auth/identify';
import { mayReadNetworks } from '@/lib/auth/permissions';
import { refuse, sendJson } from './answers';
import type { Metrics } from './metrics';

interface Web {
  metrics: Metrics;
  hasDatabase: boolean;
}

type Probe = (request: IncomingMessage, response: ServerResponse, web: Web) => Promise<void>;

const PROBES = new Map<string, Probe>([
  ['/livez', async (_, response) => sendJson(response, 200, { status: 'alive' })],
  [
    '/readyz',
    async (_, response, { hasDatabase }) => {
      if (!hasDatabase) throw new DatabaseLost();
      sendJson(response, 200, { status: 'ready' });
    },
  ],
  [
    '/metrics',
    async (request, response, { hasDatabase, metrics }) => {
      if (!hasDatabase) throw new DatabaseLost();
      await authorize(await identifyIncoming(request.headers), mayReadNetworks, {});
      const text = await metrics.read();
      response.writeHead(200, { 'content-type': metrics.contentType }).end(text);
    },
  ],
]);

/** False if the request is for none of them. */
export function answerProbe(request: IncomingMessage, response: ServerResponse, web: Web): boolean {
  const { method = '', url = '' } = request;
  const probe = ['GET', 'HEAD'].includes(method) && PROBES.get(url.split('?')[0]);
  if (!probe) return false;
  probe(request, response, web).catch((error) =>
    refuse(response, error instanceof ApiFailure ? error : unexpected(error, { method, url })),
  );
  return true;
}
