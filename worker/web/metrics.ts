import type { IncomingMessage, ServerResponse } from 'node:http';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { log } from '@/lib/api/log';
import { readVitals, type Vitals } from '@/lib/store/vitals';
import type { Events } from '../events';

const REQUEST_BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30];
const WORK_BUCKETS = [0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30, 120, 600];

/** What the database says of the whole installation, by the name that follows `merlin_`. */
const VITALS: Record<keyof Vitals, { help: string; label?: string }> = {
  processes: { help: 'Processes that are at work.', label: 'kind' },
  networks: { help: 'Networks that are stored.' },
  compile_jobs: { help: 'Compilations that have not ended.', label: 'state' },
  compile_wait_seconds: { help: 'How long the oldest queued compilation has waited.' },
  deployments: { help: 'Deployments that are in force or under way.', label: 'state' },
  networks_unowned: { help: 'Networks with such a deployment and no deployer.' },
  networks_behind: { help: 'Networks with a node that could not be set.' },
  links_down: { help: 'Links that are down in deployed networks.' },
  alerts_open: { help: 'Alerts that have not ended.' },
  agents: { help: 'Enrolled agents.', label: 'state' },
  database_bytes: { help: 'The size of the database.' },
};

/** A label takes only a few values, whatever paths strangers ask for. No secret is in it. */
function routeOf(method: string, url: string, status: number): string {
  const [path] = url.split('?');
  if (/^\/(livez|readyz|metrics)$/.test(path)) return path;
  if (!path.startsWith('/api/')) return path.startsWith('/_next/') ? 'asset' : 'page';
  const route = path.replace(/\/([\da-f-]{36}|\d+)(?=\/|$)/gi, '/:id');
  // Next.js itself answers OPTIONS, on any path.
  const wasServed = method !== 'OPTIONS' && (status < 300 || [400, 409, 500].includes(status));
  return wasServed && /^\/api\/v1(\/([a-z][a-z.-]*|:id))+$/.test(route) ? route : 'api';
}

export class Metrics {
  private readonly registry = new Registry();
  readonly contentType = this.registry.contentType;
  private events: Events | undefined;

  private readonly requests = this.histogram('http_request', 'Requests to this web process.', {
    labelNames: ['method', 'route', 'status'],
    buckets: REQUEST_BUCKETS,
  });
  private readonly work = {
    compilation: this.histogram('compilation', 'Compilations, from their start on any worker.'),
    deployment: this.histogram('deployment', 'Deployments, from their request to their end.'),
  };
  private readonly sockets = this.gauge('sockets', 'Browsers and scripts on this web process.');
  private readonly vitals = Object.entries(VITALS).map(([name, { help, label }]) => ({
    name: name as keyof Vitals,
    gauge: this.gauge(name, help, label),
  }));

  constructor() {
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 100 });
  }

  follow(events: Events): void {
    this.events = events;
    events.on('measured', ({ work, outcome, seconds }) =>
      this.work[work].observe({ outcome }, seconds),
    );
  }

  measure({ method, url }: IncomingMessage, response: ServerResponse): void {
    const end = this.requests.startTimer();
    response.once('finish', () => {
      const status = response.statusCode;
      const labels = { method, route: routeOf(method!, url!, status), status };
      log.debug({ ...labels, ms: Math.round(end(labels) * 1000) }, 'answered a request');
    });
  }

  async read(): Promise<string> {
    const vitals = await readVitals();
    for (const { name, gauge } of this.vitals) {
      const value = vitals[name];
      if (typeof value === 'number') gauge.set(value);
      else for (const [label, count] of Object.entries(value)) gauge.labels(label).set(count);
    }
    this.sockets.set(this.events?.sockets.sockets.size ?? 0);
    return this.registry.metrics();
  }

  private histogram(
    name: string,
    help: string,
    shape = { labelNames: ['outcome'], buckets: WORK_BUCKETS },
  ): Histogram {
    const registers = [this.registry];
    return new Histogram({ name: `merlin_${name}_duration_seconds`, help, registers, ...shape });
  }

  private gauge(name: string, help: string, label?: string): Gauge {
    const labelNames = label ? [label] : [];
    return new Gauge({ name: `merlin_${name}`, help, labelNames, registers: [this.registry] });
  }
}
