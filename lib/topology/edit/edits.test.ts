import { describe, expect, it } from 'vitest';
import { importTopology } from '../import';
import { copyParts, paste } from './clipboard';
import { allParts } from './drawing';
import {
  addLink,
  addNode,
  changeLinks,
  changeNodes,
  moveNodes,
  nameFault,
  removeParts,
  renameNode,
} from './edits';
import { History, MAX_UNDO_STEPS } from './history';
import { renameBetween, withRename } from './renames';
import { draw, EMPTY } from './testing/draw';

const ORIGIN = { x: 0, y: 0 };
const node = (drawing, name) => drawing.nodes.find((each) => each.name === name);
const wires = ({ links }) => links.map(({ a, aPort, b, bPort }) => `${a}:${aPort} ${b}:${bPort}`);

describe('edits', () => {
  it('give a topology that the server stores as it is', () => {
    const drawing = draw('h1-s1 h2-s1 m1-s1 s1-s2 s1-s2');
    expect(wires(drawing).slice(3)).toEqual(['s1:4 s2:1', 's1:5 s2:2']);
    expect(node(drawing, 'h2')).toMatchObject({ ip: '10.0.0.2', mac: '02:00:00:00:00:02' });
    expect(importTopology(JSON.stringify(drawing)).topology).toEqual(drawing);
    expect(EMPTY.nodes).toEqual([]);
  });

  it('free the name, addresses and ports of what is removed', () => {
    const rest = removeParts(draw('h1-s1 h2-s1 s1-s2'), { nodes: ['h1'], links: [2] });
    expect(wires(rest)).toEqual(['h2:1 s1:2']);
    const { drawing, added } = addNode(rest, 'host', ORIGIN);
    expect(added.nodes).toEqual(['h1']);
    expect(node(drawing, 'h1').ip).toBe('10.0.0.1');
    expect(wires(addLink(drawing, 'h1', 's1').drawing)[1]).toBe('h1:1 s1:1');
  });

  it("keep links off an appliance's ports, which go with its function", () => {
    const ids = { functions: ['ids'], parameters: { ids: { port: 2, returnPort: 3 } } };
    const drawing = changeNodes(draw('h1-s1'), ['s1'], () => ids);
    expect(wires(addLink(drawing, 'h1', 's1').drawing)[1]).toBe('h1:2 s1:4');
    const without = changeNodes(drawing, ['s1'], () => ({ functions: [] }));
    expect(node(without, 's1')).toEqual({ name: 's1', kind: 'switch', ...ORIGIN });
  });

  it('keep addresses in step with the kind and the subnet', () => {
    const drawing = draw('h1-s1 h2-s1');
    const hostOf = (change) =>
      node(
        changeNodes(drawing, ['h2'], () => change),
        'h2',
      );
    expect(hostOf({ subnet: '10.7.0.0/16' }).ip).toBe('10.7.0.1');
    expect(hostOf({ subnet: '10.0.0.2/31' }).ip).toBe('10.0.0.2');
    expect(hostOf({ kind: 'switch' })).toEqual({ name: 'h2', kind: 'switch', ...ORIGIN });
    const hosts = changeNodes(drawing, ['h1', 's1'], () => ({ kind: 'host' }));
    expect(hosts.nodes.map(({ ip }) => ip)).toEqual(['10.0.0.1', '10.0.0.3', '10.0.0.2']);
  });

  it('change only the chosen parts', () => {
    const drawing = draw('h1-s1 h2-s1 s1-s2');
    const { links } = changeLinks(drawing, [0, 2], { capacityBps: 5 });
    expect(links.map(({ capacityBps }) => capacityBps)).toEqual([5, 1e9, 5]);
    const { nodes } = moveNodes(drawing, ['s1', 's2'], { x: 20, y: 0 });
    expect(nodes.map(({ x }) => x)).toEqual([0, 20, 0, 20]);
  });

  it('rename a node at the ends of its links, to a name that can be stored', () => {
    const drawing = draw('h1-s1 s1-s2');
    expect(wires(renameNode(drawing, 's1', 'core'))).toEqual(['h1:1 core:1', 'core:2 s2:1']);
    expect(nameFault(drawing, 'São Paulo')).toBeUndefined();
    expect(nameFault(drawing, 's2')).toBe('Another node is named "s2".');
    for (const name of ['', 'x'.repeat(257), 'a\0']) expect(nameFault(drawing, name)).toBeDefined();
  });
});

describe('paste', () => {
  const drawing = changeNodes(draw('h1-s1 s1-s2'), ['h1'], () => ({ subnet: '10.0.0.0/24' }));
  const copy = copyParts(drawing, { nodes: ['h1', 's1'], links: [] });

  it('gives copies new names and addresses, and the links between them', () => {
    const { drawing: pasted, added } = paste(drawing, copy, { x: 40, y: 0 });
    expect(added).toEqual({ nodes: ['h2', 's3'], links: [2] });
    expect(wires(pasted)[2]).toBe('h2:1 s3:1');
    expect(node(pasted, 'h2')).toMatchObject({ ip: '10.0.1.1', subnet: undefined, x: 40 });
    expect(importTopology(JSON.stringify(pasted)).topology).toEqual(pasted);
  });

  it('puts back what was cut as it was', () => {
    const cut = removeParts(drawing, allParts(copy));
    expect(paste(cut, copy, ORIGIN).drawing.nodes.slice(1)).toEqual(copy.nodes);
  });
});

describe('history', () => {
  it('goes back and forth, and an edit ends the way forward', () => {
    const history = new History<string>();
    history.record('a');
    history.record('b');
    expect([history.undo('c'), history.undo('b'), history.undo('a')]).toEqual([
      'b',
      'a',
      undefined,
    ]);
    expect(history.redo('a')).toBe('b');
    history.record('b');
    expect([history.redo('d'), history.undo('d'), history.undo('b')]).toEqual([
      undefined,
      'b',
      'a',
    ]);
  });

  it('forgets the oldest step past its limit', () => {
    const history = new History<number>();
    for (let step = 0; step <= MAX_UNDO_STEPS; step++) history.record(step);
    let present = MAX_UNDO_STEPS + 1;
    while (history.canUndo) present = history.undo(present)!;
    expect(present).toBe(1);
  });
});

describe('renames', () => {
  const after = (steps: string) =>
    Object.fromEntries(
      steps.split(' ').reduce((renames, [from, to]) => withRename(renames, from, to), new Map()),
    );

  it('are found between two drawings, either way', () => {
    const drawing = draw('h1-s1');
    const renamed = renameNode(drawing, 's1', 'core');
    expect(renameBetween(drawing, renamed)).toEqual(['s1', 'core']);
    expect(renameBetween(renamed, drawing)).toEqual(['core', 's1']);
    expect(renameBetween(drawing, draw('h1-s1 h2-s1'))).toBeUndefined();
  });

  it('add up, swap and cancel out', () => {
    expect(after('ab bc').a).toBe('c');
    expect(after('at ba tb')).toMatchObject({ a: 'b', b: 'a' });
    expect(after('ab ba').a).toBeUndefined();
  });
});

it('a limit of 0 is a limit, and a node whose last one is cleared has none', () => {
  const limited = (limits) => changeNodes(draw('s1'), ['s1'], () => ({ limits })).nodes[0].limits;
  expect(limited({ queues: 0 })).toEqual({ queues: 0 });
  expect(limited({ rules: undefined })).toBeUndefined();
});
