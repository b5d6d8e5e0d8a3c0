import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { RequestError } from '@/components/client/request';
import { PAUSE_MS, TextDraft, RETRY_MS, SHORT_PAUSE_MS, type KeptDraft } from './text-draft';

const LATENCY_MS = 100;
const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms);
const settle = () => pass(10 * PAUSE_MS);

function setUp(texts = ['first'], kept?: KeptDraft) {
  const server = {
    texts,
    down: false,
    newest: async () => ({ revision: texts.length, text: texts.at(-1)! }),
    async save(text: string, baseRevision: number) {
      if (server.down) throw new RequestError(0, 'no answer');
      if (baseRevision !== texts.length) throw new RequestError(409, 'stale');
      if (text !== texts.at(-1)) texts.push(text);
      const revision = texts.length;
      await new Promise((resolve) => setTimeout(resolve, LATENCY_MS));
      return { revision };
    },
  };
  const draft = new TextDraft(server, { revision: texts.length, text: texts.at(-1)! }, kept);
  return { server, draft };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('a burst of typing is one revision', async () => {
  const { server, draft } = setUp();
  draft.edit('a');
  await pass(PAUSE_MS - 1);
  draft.edit('ab');
  await settle();
  expect(server.texts).toEqual(['first', 'ab']);
  expect(draft.snapshot()).toMatchObject({ status: 'saved', base: { revision: 2 } });
});

test('a text with no errors is saved after a shorter pause, counted from its last edit', async () => {
  const { server, draft } = setUp();
  draft.edit('broken');
  draft.approve('an earlier text');
  await pass(2 * SHORT_PAUSE_MS);
  draft.edit('sound');
  await pass(SHORT_PAUSE_MS - 1);
  draft.approve('sound');
  expect(server.texts).toEqual(['first']);
  await pass(1);
  expect(server.texts).toEqual(['first', 'sound']);
});

test('typing during a save is kept, and news of our own save is no conflict', async () => {
  const { server, draft } = setUp();
  draft.edit('a');
  await pass(PAUSE_MS + 1);
  draft.edit('ab');
  draft.observe(await server.newest());
  await settle();
  expect(server.texts).toEqual(['first', 'a', 'ab']);
  expect(draft.snapshot().status).toBe('saved');
});

test('an untouched editor follows what is saved elsewhere', () => {
  const { draft } = setUp();
  draft.observe({ revision: 2, text: 'theirs' });
  expect(draft.snapshot()).toMatchObject({ text: 'theirs', status: 'saved' });
});

test('a conflict writes nothing until the user chooses', async () => {
  const { server, draft } = setUp();
  draft.edit('mine');
  server.texts.push('theirs');
  await settle();
  draft.edit('mine too');
  await settle();
  expect(draft.snapshot()).toMatchObject({ text: 'mine too', status: 'conflict' });
  expect(server.texts).toEqual(['first', 'theirs']);
  draft.keepMine();
  await settle();
  expect(server.texts).toEqual(['first', 'theirs', 'mine too']);
});

test('text kept across a reload does not overwrite a newer revision', async () => {
  const kept = { text: 'mine', base: { revision: 1, text: 'first' } };
  const { server, draft } = setUp(['first', 'theirs'], kept);
  await draft.save();
  expect(draft.snapshot()).toMatchObject({ text: 'mine', status: 'conflict' });
  expect(server.texts).toEqual(['first', 'theirs']);
});

test('a save that got no answer is tried again', async () => {
  const { server, draft } = setUp();
  server.down = true;
  draft.edit('mine');
  await pass(PAUSE_MS);
  expect(draft.snapshot()).toMatchObject({ status: 'failed', error: 'no answer' });
  server.down = false;
  await pass(RETRY_MS + LATENCY_MS);
  expect(draft.snapshot().status).toBe('saved');
  expect(server.texts).toEqual(['first', 'mine']);
});
