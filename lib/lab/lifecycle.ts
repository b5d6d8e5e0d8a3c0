import { join } from 'node:path';
import type { Topology } from '@/lib/topology/model';
import { bringUp } from './bring-up';
import { LabError } from './error';
import { Lab } from './lab';
import { labNeeds } from './needs';
import { Sandbox } from './sandbox';
import { readStateFile, writeStateFile } from './state-file';

/** One thread of Open vSwitch polls every port, so the lab slows down as it grows. */
export const MAX_LAB_NODES = 200;
export const MAX_LAB_LINKS = 400;

/** Written last, so a lab that has it is complete. */
const TOPOLOGY_FILE = 'topology.json';

/** A lab that ends with this process, and forwards nothing until its nodes are set. */
export async function createLab(name: string, topology: Topology): Promise<Lab> {
  const { nodes, links } = topology;
  if (nodes.length > MAX_LAB_NODES || links.length > MAX_LAB_LINKS) {
    throw new LabError(
      `The lab takes up to ${MAX_LAB_NODES} nodes and ${MAX_LAB_LINKS} links, and this topology has ${nodes.length} and ${links.length}. Use the simulator for it.`,
    );
  }
  const needs = await labNeeds();
  if (needs.length > 0) throw new LabError(`The lab needs ${needs.join(', ')}.`);

  const sandbox = await Sandbox.create(name);
  try {
    await bringUp(sandbox, topology);
    const lab = new Lab(sandbox, topology, true);
    await lab.start();
    writeStateFile(join(sandbox.directory, TOPOLOGY_FILE), topology);
    return lab;
  } catch (error) {
    await sandbox.remove();
    throw error;
  }
}

/** A lab that stays until `removeStandingLab`. Stopping this process part way leaves nothing. */
export async function createStandingLab(name: string, topology: Topology): Promise<void> {
  await (await createLab(name, topology)).sandbox.release();
}

function findStanding(name: string): Sandbox | undefined {
  const sandbox = Sandbox.find(name);
  if (sandbox?.ownerPid !== undefined) {
    throw new LabError(
      `The lab "${name}" belongs to process ${sandbox.ownerPid}, which is still building or using it.`,
    );
  }
  return sandbox;
}

export function openStandingLab(name: string): Lab {
  const sandbox = findStanding(name);
  const topology = sandbox && readStateFile<Topology>(join(sandbox.directory, TOPOLOGY_FILE));
  if (!sandbox?.isRunning || !topology) {
    throw new LabError(`The lab "${name}" is not up. Start it with \`merlin lab up TOPOLOGY\`.`);
  }
  return new Lab(sandbox, topology);
}

/** False if there was no such lab. */
export async function removeStandingLab(name: string): Promise<boolean> {
  const sandbox = findStanding(name);
  await sandbox?.remove();
  return sandbox !== undefined;
}
