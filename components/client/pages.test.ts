import { expect, it, onTestFinished, vi } from 'vitest';
import { fetchAll } from './pages';

it('follows the cursors to the end of a list', async () => {
  const pages = {
    null: { things: [1, 2], next: 'b' },
    b: { things: [3, 4], next: 'c' },
    c: { things: [5], next: null },
  };
  vi.stubGlobal('fetch', async (path) =>
    Response.json(pages[new URLSearchParams(path.split('?')[1]).get('cursor')]),
  );
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(await fetchAll('things', 'things')).toEqual([1, 2, 3, 4, 5]);
});
