import { describe, expect, it } from 'vitest';
import { REPETITA, REPETITA_DEMANDS } from '../testing/data-sets';
import { accepted, refusal } from '../testing/outcomes';
import { SAVED_FORMS } from '../testing/saved-forms';

describe('Repetita', () => {
  it('joins the directions of each link, in kbit/s', () => {
    const { nodes, wires, said } = accepted(REPETITA);
    expect(nodes).toEqual([
      { name: 'Zurich', kind: 'switch', label: '0_Zürich', latitude: 47.4, longitude: 8.5 },
      { name: 'h1', kind: 'switch', label: '1_h1' },
      {
        name: 'New_York_NY',
        kind: 'switch',
        label: 'New+York,+NY',
        latitude: 40.7,
        longitude: -74,
      },
    ]);
    expect(wires).toEqual([
      'Zurich:1 h1:1 1000000',
      'Zurich:2 h1:2 2000000',
      'h1:3 New_York_NY:1 400000',
    ]);
    expect(said).toMatch(/f:4:1 notice: coordinates of 0, 0.*kbit\/s.*given the lower one/s);
  });

  it.each([
    ...SAVED_FORMS,
    [
      'a title, tabs and other letter case',
      (text) =>
        `Ours\n${text.replace('EDGES', 'Edges').replace('label', 'LABEL').replaceAll(' ', '\t')}`,
    ],
  ])('reads the same with %s', (_name, save) => {
    expect(accepted(save(REPETITA)).topology).toEqual(accepted(REPETITA).topology);
  });

  it('says when it has no links', () => {
    expect(accepted('NODES 1\na 0 0\nEDGES 0').said).toContain('this topology has no links');
  });

  it.each([
    ['f:7:1 error: EDGES announces 6 lines, but 5 follow', REPETITA.split('e5')[0]],
    ['f:5:1 error: NODES announces 2 lines, and this is one more', REPETITA.replace('3', '2')],
    ['f:5:1 error: this line has 4 values', REPETITA.replace('New+', 'New ')],
    ['f:13:1 error: there is no node 3', REPETITA.replace('e4 1 2', 'e4 1 3')],
    ['f:13:1 error: "0,5" is not a number', REPETITA.replace('500', '0,5')],
    ['NODES is given twice', REPETITA + REPETITA],
    ['holds demands, not a topology', REPETITA_DEMANDS],
    ['at most 20,000 nodes', 'NODES 99999999999'],
  ])('refuses with %j', (message, text) => {
    expect(refusal(text)).toContain(message);
  });
});
