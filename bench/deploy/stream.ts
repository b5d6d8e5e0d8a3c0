import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { namespaceOf } from '@/lib/lab/names';
import { killEntered } from '@/lib/lab/processes';
import { Sandbox } from '@/lib/lab/sandbox';
import type { Topology, TopologyNode } from '@/lib/topology/model';

/** The sender's period is 2 ms, so a gap of this size is no accident of scheduling. */
const LEAST_GAP_MS = 30;

const SENDER = `
const socket = require('node:dgram').createSocket('udp4');
let number = 0;
setInterval(() => socket.send(String(number++), 9000, process.argv[1], () => {}), 2);`;

/** Prints how long it heard nothing, each time that packets are missing, and 0 for the first. */
const RECEIVER = `
let last, lastAt;
require('node:dgram').createSocket('udp4').bind(9000).on('message', (text) => {
  const [number, at] = [Number(text), performance.now()];
  if (last === undefined) console.log(0);
  else if (number > last + 1 && at - lastAt > ${LEAST_GAP_MS}) console.log(at - lastAt);
  [last, lastAt] = [number, at];
});`;

/** The lab of the deployer that this server started, and no other. */
export function labOf(serverPid: number): Sandbox {
  const children = readFileSync(`/proc/${serverPid}/task/${serverPid}/children`, 'utf8');
  const owners = children.trim().split(' ').map(Number);
  for (const entry of readdirSync('/run')) {
    const name = /^merlin-lab-(serve-.*)/.exec(entry)?.[1];
    const sandbox = name === undefined ? undefined : Sandbox.find(name);
    if (sandbox && owners.includes(sandbox.ownerPid!)) return sandbox;
  }
  throw new Error('the server has no lab');
}

export interface Stream {
  /** Milliseconds between the last packet before the next loss and the first after it. */
  nextGap(): Promise<number>;
  stop(): void;
}

/** Numbered UDP packets between two hosts of a lab. Resolves when the first has arrived. */
export async function startStream(
  lab: Sandbox,
  { nodes }: Topology,
  src: TopologyNode,
  dst: TopologyNode,
): Promise<Stream> {
  const run = (host: TopologyNode, script: string) => {
    const argv = [process.execPath, '-e', script, dst.ip!];
    const [program, ...args] = lab.command(argv, namespaceOf(nodes.indexOf(host)));
    return spawn(program, args, { detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  };
  const programs = [run(dst, RECEIVER), run(src, SENDER)];
  const lines = createInterface(programs[0].stdout)[Symbol.asyncIterator]();
  const nextGap = async (): Promise<number> => Number((await lines.next()).value);
  await nextGap();
  return { nextGap, stop: () => programs.forEach(({ pid }) => killEntered(pid!)) };
}
