import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, type Page } from '@playwright/test';

/** Evaluated, since the content security policy lets no script tag in. */
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Fails on a serious or critical axe violation in the page as it is now, in either theme. */
export async function expectAccessible(page: Page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  const violations = await page.evaluate(async () => {
    const { dataset } = document.documentElement;
    const before = dataset.theme;
    const found = [];
    for (const [theme, only] of [['light'], ['dark', ['color-contrast', 'link-in-text-block']]]) {
      dataset.theme = theme;
      // A colour that is still fading would be judged by its middle.
      for (const animation of document.getAnimations())
        if (animation instanceof CSSTransition) animation.finish();
      // A theme changes colours alone, so the other rules need one run.
      const options = { resultTypes: ['violations'], ...(only && { runOnly: only }) };
      for (const { id, impact, nodes } of (await window.axe.run(options)).violations) {
        if (impact !== 'serious' && impact !== 'critical') continue;
        found.push(...nodes.map((node) => `${theme} ${id}: ${node.html}\n${node.failureSummary}`));
      }
    }
    dataset.theme = before;
    return found;
  });
  expect(violations).toEqual([]);
}
