import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, type Page } from '@playwright/test';

/** Evaluated, since the content security policy lets no script tag in. */
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const IS_THOROUGH = Number(process.env.MERLIN_SEEDS) > 1;

/**
 * Fails on a serious or critical axe violation in the page as it is now. Contrast is slow to judge,
 * so it is judged, in both themes, only once for each page that is loaded, unless the run is thorough.
 */
export async function expectAccessible(page: Page) {
  const isFirst = !(await page.evaluate(() => 'axe' in window));
  if (isFirst) await page.evaluate(AXE);
  const violations = await page.evaluate(async (withContrast) => {
    const { dataset } = document.documentElement;
    const before = dataset.theme;
    const found = [];
    const rules = { 'color-contrast': { enabled: withContrast } };
    for (const [theme, only] of [['light'], ['dark', ['color-contrast', 'link-in-text-block']]]) {
      if (theme === 'dark' && !withContrast) continue;
      dataset.theme = theme;
      // A colour that is still fading would be judged by its middle.
      for (const animation of document.getAnimations())
        if (animation instanceof CSSTransition) animation.finish();
      // A theme changes colours alone, so the other rules need one run.
      const options = { resultTypes: ['violations'], rules, ...(only && { runOnly: only }) };
      for (const { id, impact, nodes } of (await window.axe.run(options)).violations) {
        if (impact !== 'serious' && impact !== 'critical') continue;
        found.push(...nodes.map((node) => `${theme} ${id}: ${node.html}\n${node.failureSummary}`));
      }
    }
    dataset.theme = before;
    return found;
  }, isFirst || IS_THOROUGH);
  expect(violations).toEqual([]);
}
