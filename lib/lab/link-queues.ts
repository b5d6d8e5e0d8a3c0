import type { Difference } from '@/lib/deploy/devices';
import { classesIn, compareClasses, recognise, type HtbClasses } from '@/lib/deploy/drivers/htb';
import type { Queues } from '@/lib/deploy/drivers/node-parts';
import type { PortQueues } from '@/lib/devices/config';
import type { Link, Topology } from '@/lib/topology/model';
import { ENDS, wireOf, type End } from './names';
import type { Sandbox } from './sandbox';
import { fifoCommand, isClassOf, queueCommands } from './shaper';

interface LinkEnd {
  link: Link;
  index: number;
  from: End;
}

/** A node's port queues, as the HTB classes of what it sends into the wires of its links. */
export class LinkQueues implements Queues {
  private readonly ends: LinkEnd[];
  /** In the order of `ends`. */
  private held?: HtbClasses[];

  constructor(
    private readonly sandbox: Sandbox,
    { links }: Topology,
    node: string,
    isNew: boolean,
  ) {
    this.ends = links.flatMap((link, index) =>
      ENDS.flatMap((from) => (link[from] === node ? { link, index, from } : [])),
    );
    if (isNew) this.held = this.classesOf([]);
  }

  async replace(ports: readonly PortQueues[], useThem: () => Promise<void>): Promise<void> {
    if (!this.held) await this.compare(ports);
    const [held, wanted] = [this.held!, this.classesOf(ports)];
    const [growth, removals]: string[][] = [[], []];
    this.ends.forEach(({ link, index }, end) => {
      for (const [id, command] of wanted[end]) {
        if (held[end].get(id) !== command) growth.push(command);
        if (!held[end].has(id)) growth.push(fifoCommand(link, index, id));
      }
      for (const id of held[end].keys()) {
        if (!wanted[end].has(id)) removals.push(`class delete dev ${wireOf(index)} classid ${id}`);
      }
    });
    this.held = undefined;
    await this.sandbox.tc.run(growth);
    await useThem();
    await this.sandbox.tc.run(removals);
    this.held = wanted;
  }

  async compare(ports: readonly PortQueues[]): Promise<Difference[]> {
    // The line of a wire's root qdisc tells where its classes begin.
    const commands = this.ends.map(({ index }) => {
      const device = `dev ${wireOf(index)}`;
      return `qdisc show ${device}\nclass show ${device}\n`;
    });
    const output = await this.sandbox.run(['tc', '-batch', '-'], commands.join(''));
    const listings = output.split(/^qdisc \S+ \S+ root /m).slice(1);
    const found = this.ends.map(
      ({ from }, end) =>
        new Map([...classesIn(listings[end])].filter(([id]) => isClassOf(from, id))),
    );
    const wanted = this.classesOf(ports);
    this.held = found.map((classes, end) => recognise(classes, wanted[end]));
    return found.flatMap((classes, end) => compareClasses('queues', classes, wanted[end]));
  }

  private classesOf(ports: readonly PortQueues[]): HtbClasses[] {
    return this.ends.map(({ link, index, from }) => {
      const queues = ports.find(({ port }) => port === link[`${from}Port`])?.queues ?? [];
      return queueCommands(link, index, from, queues);
    });
  }
}
