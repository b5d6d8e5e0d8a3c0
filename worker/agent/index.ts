import { MAX_AGENT_MESSAGE_BYTES, PROTOCOL_VERSION } from '@/lib/agent/protocol';
import type { Place } from '@/lib/agent/report';
import { seal } from '@/lib/agent/wire';
import { log } from '@/lib/api/log';
import { getOrCreate } from '@/lib/common/maps';
import { NodeDriver } from '@/lib/deploy/drivers/node';
import { runProgram, type Run } from '@/lib/deploy/drivers/run-program';
import { stopRequested } from '../stop-request';
import { type AgentSocket, dial, type Server } from './connection';
import { Reporter } from './reporter';
import { RequestHandler } from './requests';
import { StateFolder } from './state-folder';

export interface Placement extends Place {
  node: string;
}

export interface AgentOptions {
  server: Server;
  token?: string;
  stateDir: string;
  placements: Placement[];
  replaceForeignQdisc: boolean;
}

/** The server would hang up on the answer itself. */
const TOO_LARGE = seal({ type: 'failed', message: "The agent's answer is too large to send." });

/** Nodes that have the same `Run` share the programs that read their counters. */
const runs = new Map<string, Run>();

function driverOf({ netns, ...devices }: Place, replaceForeignQdisc: boolean): NodeDriver {
  const inside: Run = (argv, ...rest) =>
    runProgram(['nsenter', `--net=/run/netns/${netns}`, ...argv], ...rest);
  const run = netns ? getOrCreate(runs, netns, () => inside) : runProgram;
  return new NodeDriver(run, { ...devices, replaceForeignQdisc });
}

function serve(socket: AgentSocket, requests: RequestHandler, reporter: Reporter): void {
  const nodes = reporter.report.map(({ node }) => node);
  socket.on('connect', () => {
    socket.emit('report', seal(reporter.report), () => log.info({ nodes }, 'connected'));
  });
  socket.on('request', async (request, answer) => {
    const connection = socket.id;
    const sealed = seal(await requests.handle(request));
    const reply = sealed.length < MAX_AGENT_MESSAGE_BYTES ? sealed : TOO_LARGE;
    // Each connection numbers its requests anew, so a late answer would be taken for another's.
    if (socket.id === connection && typeof answer === 'function') answer(reply);
  });
}

/** Runs until it is asked to stop, or throws when it is refused. Either way the devices keep all they have. */
export async function runAgent(options: AgentOptions): Promise<void> {
  const { server, token, placements, replaceForeignQdisc: replacesForeignQdisc } = options;
  const stopped = stopRequested();
  const folder = new StateFolder(options.stateDir, token);
  const drivers = new Map(
    placements.map(({ node, ...place }) => [node, driverOf(place, replacesForeignQdisc)]),
  );
  const report = placements.map(({ node, ...place }) => ({
    node,
    place,
    replacesForeignQdisc,
    portEvents: 0,
  }));
  const requests = new RequestHandler(drivers, folder);
  let connection: ReturnType<typeof dial> | undefined;
  const reporter = new Reporter(drivers, report, () => {
    if (connection?.socket.connected) connection.socket.emit('report', seal(report), () => {});
  });
  try {
    await Promise.race([reporter.ready, stopped]);
    const { credential } = folder;
    const nodes = [...drivers.keys()];
    connection = dial(server, { version: PROTOCOL_VERSION, credential, token, nodes });
    connection.socket.once('connect', () => folder.save());
    serve(connection.socket, requests, reporter);
    await Promise.race([connection.refused, stopped]);
  } finally {
    connection?.close();
    void reporter.stop();
    await requests.finish();
    for (const driver of drivers.values()) driver.close();
  }
}
