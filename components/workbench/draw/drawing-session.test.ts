import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { addNode, renameNode } from '@/lib/topology/edit/edits';
import { draw } from '@/lib/topology/edit/testing/draw';
import { RequestError } from '@/components/client/request';
import { PAUSE_MS, TextDraft } from '../editor/text-draft';
import { DrawingSession } from './drawing-session';

const settle = () => vi.advanceTimersByTimeAsync(3 * PAUSE_MS);
const namesOf = ({ nodes }) => nodes.map(({ name }) => name).join(' ');
const shown = (session) => namesOf(session.snapshot().drawing);
const add = (session, kind) =>
  session.edit(addNode(session.snapshot().drawing, kind, { x: 0, y: 0 }).drawing);

function twoPeople() {
  const texts = [JSON.stringify(draw('h1-s1'))];
  const newest = () => ({ revision: texts.length, text: texts.at(-1)! });
  const server = {
    newest: async () => newest(),
    async save(text: string, baseRevision: number) {
      if (baseRevision !== texts.length) throw new RequestError(409, 'stale');
      return { revision: texts.push(text) };
    },
  };
  const [ann, bob] = [0, 1].map(() => new DrawingSession(new TextDraft(server, newest())));
  return { ann, bob, newest, stored: () => namesOf(JSON.parse(newest().text)) };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("undo cannot take away a colleague's work that came in meanwhile", async () => {
  const { ann, bob, newest, stored } = twoPeople();
  add(ann, 'host');
  await settle();
  bob.draft.observe(newest());
  add(bob, 'switch');
  await settle();
  ann.draft.observe(newest());
  ann.undo();
  await settle();
  expect([shown(ann), stored()]).toEqual(['h1 s1 h2 s2', 'h1 s1 h2 s2']);
});

test('the later of two edits waits for a choice, and outlives the choice of theirs', async () => {
  const { ann, bob, stored } = twoPeople();
  add(ann, 'host');
  add(bob, 'switch');
  await settle();
  expect([bob.snapshot().save.status, shown(bob)]).toEqual(['conflict', 'h1 s1 s2']);
  expect(stored()).toBe('h1 s1 h2');
  bob.takeTheirs();
  expect(shown(bob)).toBe('h1 s1 h2');
  bob.undo();
  expect(shown(bob)).toBe('h1 s1 s2');
});

test('undoing a rename that the policy has followed offers the way back', () => {
  const { ann } = twoPeople();
  ann.edit(renameNode(ann.snapshot().drawing, 's1', 'core'));
  expect([...ann.snapshot().renames]).toEqual([['s1', 'core']]);
  ann.forgetRenames();
  ann.undo();
  expect([...ann.snapshot().renames]).toEqual([['core', 's1']]);
});
