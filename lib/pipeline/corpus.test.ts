import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasErrors } from '@/lib/common/diagnostic';
import { verifyRefinement } from '@/lib/delegation/verify';
import { formatPolicy } from '@/lib/policy/format';
import { treeOf } from '@/lib/policy/testing/sources';
import { importTopology } from '@/lib/topology/import';
import { checkPolicy } from './check-policy';
import { compileText, sketch } from './testing/run';
import { viewStatement } from './view-statement';

const { MERLIN_CORPUS: corpus, MERLIN_PAPER: paper, CI } = process.env;

function expectToRead(text) {
  expect(hasErrors(checkPolicy(text)), text).toBe(false);
  expect(treeOf(formatPolicy(text).text), text).toEqual(treeOf(text));
}

describe.skipIf(!corpus && !CI)("the original compiler's examples (need MERLIN_CORPUS)", () => {
  const read = (name) => readFileSync(join(corpus, 'merlin', name), 'utf8');

  test('all nine are read', () => {
    const files = readdirSync(join(corpus, 'merlin')).filter((name) => name.endsWith('.mln'));
    expect(files).toHaveLength(9);
    for (const name of files) expectToRead(read(name));
  });

  test.each([
    ['defense', { minBps: 8 }, 'h1 s1 h2'],
    ['iot', { minBps: 0 }, 'h3 s1 s2 s1 h4'],
    ['max', { maxBps: 50e6 }, 'h1 s1 h2'],
    ['min', { minBps: 50e6 }, 'h1 s1 h2'],
  ])('%s compiles', async (name, rates, path) => {
    const { topology } = importTopology(read(`${name}.dot`));
    const { report, plan } = await compileText(read(`${name}.mln`), topology);
    expect(report.status).toBe('optimal');
    expect(report.statements[0]).toMatchObject({ classes: 1, ...rates });
    expect(viewStatement(plan, topology, 'loop1').routes[0].path.join(' ')).toBe(path);
  });
});

describe.skipIf(!paper && !CI)("the paper's listings (need MERLIN_PAPER)", () => {
  const listings = () =>
    [
      ...readFileSync(paper, 'utf8').matchAll(/\\begin\{alltt\}\\small\n([^]*?)\\end\{alltt\}/g),
    ].map(([, text]) => text.replace(/\\texttt\{(\w+)\}/g, '$1').replace(/\\([{}])/g, '$1'));

  test('every policy, predicate and path is read as printed', () => {
    expect(listings().map((text) => text.includes('->'))).toEqual([
      true,
      true,
      false,
      false,
      false,
      false,
      true,
      true,
    ]);
    for (const text of listings()) {
      if (text.includes('->')) expectToRead(text);
      else
        for (const line of text.trim().split('\n'))
          expectToRead(line.includes('=') ? `[ x : ${line} -> .* ]` : `[ x : true -> ${line} ]`);
    }
  });

  test('the refinement of section 4.1 is accepted as printed, and not the other way round', () => {
    const [parent, child] = listings().slice(-2);
    expect(verifyRefinement(parent, child)).toMatchObject({ valid: true, diagnostics: [] });
    expect(verifyRefinement(child, parent).valid).toBe(false);
  });

  test('the running example is localized as the paper says', async () => {
    const topology = sketch('h1-s1-h2 m1-s1 m1:dpi,nat');
    for (const [index, host] of topology.nodes.slice(0, 2).entries())
      host.mac = `00:00:00:00:00:0${index + 1}`;
    const { report } = await compileText(listings()[0], topology);
    expect(
      report.statements.map(({ name, minBps, maxBps }) => [
        name,
        minBps / 8e6,
        maxBps && maxBps / 8e6,
      ]),
    ).toEqual([
      ['x', 0, 25],
      ['y', 0, 25],
      ['z', 100, undefined],
    ]);
    expect(report.diagnostics).toContainEqual(
      expect.objectContaining({ line: 9, message: expect.stringContaining('makes dpi optional') }),
    );
  });
});
