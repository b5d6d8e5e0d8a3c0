import { expect, test } from 'vitest';
import { RefinementDraft } from './refinement-draft';

function browser() {
  const items = new Map();
  const storage = {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
  return (revision, text) => new RefinementDraft(storage, 'key', { revision, text });
}

test('follows the server until it is edited, and then keeps the edit across a reload', () => {
  const open = browser();
  const draft = open(0, 'projection');
  draft.observe({ revision: 0, text: 'smaller projection' });
  expect(draft.snapshot()).toEqual({ text: 'smaller projection' });
  draft.edit('mine');
  draft.observe({ revision: 1, text: 'theirs' });
  expect(draft.snapshot()).toEqual({ text: 'mine', editedFrom: 0 });
  expect(open(1, 'theirs').snapshot()).toEqual({ text: 'mine', editedFrom: 0 });
});

test('is no longer a draft once it is accepted', () => {
  const open = browser();
  const draft = open(0, 'projection');
  draft.edit('mine');
  draft.observe({ revision: 1, text: 'mine' });
  expect(open(2, 'later').snapshot()).toEqual({ text: 'later' });
});

test('keeps what was typed while a submit was under way', () => {
  const draft = browser()(0, 'projection');
  draft.edit('mine, and more');
  draft.submitted(1);
  draft.observe({ revision: 1, text: 'mine' });
  expect(draft.snapshot()).toEqual({ text: 'mine, and more', editedFrom: 1 });
});

test('a tab with no edits leaves the draft of another alone', () => {
  const open = browser();
  const [idle, busy] = [open(0, 'projection'), open(0, 'projection')];
  busy.edit('mine');
  idle.observe({ revision: 0, text: 'smaller projection' });
  expect(open(0, 'smaller projection').snapshot().text).toBe('mine');
});
