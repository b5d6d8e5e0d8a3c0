import { PASSWORD } from '@/worker/testing/accounts';
import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';
import { Workbench } from './support/workbench';

test('an invited viewer only looks, and once an operator loses no draft with their session', async ({
  page: administrator,
  request,
  browseAs,
  errors,
  expectedErrors,
}) => {
  const { examples } = await (await request.get('/api/v1/examples')).json();
  const data = { exampleId: examples[0].id };
  const { id } = await (await request.post('/api/v1/networks', { data })).json();
  await administrator.goto('/people');
  await administrator.getByRole('button', { name: 'Invite someone' }).click();
  await administrator.getByLabel('Email').fill('vera@example.org');
  await administrator.getByRole('button', { name: 'Make the link' }).click();
  const link = await administrator.getByRole('textbox', { name: 'The link' }).inputValue();
  await administrator.keyboard.press('Escape');
  await expectAccessible(administrator);
  await administrator.goto('/keys');
  await expect(administrator.getByText(/^No .*keys/)).toBeVisible();
  await expectAccessible(administrator);

  const page = await browseAs();
  const { editor } = new Workbench(page);
  async function submit(action: string) {
    await page.getByLabel('Password').fill(PASSWORD);
    await page.getByRole('button', { name: action, exact: true }).click();
  }
  await page.goto(link);
  await page.getByLabel('Name').fill('Vera');
  await expectAccessible(page);
  await submit('Create the account');
  await page.getByRole('button', { name: 'Account', exact: true }).click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await page.waitForURL('/sign-in');

  await page.goto(`/networks/${id}?tab=drift`);
  await page.getByLabel('Email').fill('vera@example.org');
  await expectAccessible(page);
  await submit('Sign in');
  await expect(page).toHaveURL(`/networks/${id}?tab=drift`);
  await expect(page.getByText('Read-only')).toBeVisible();
  await editor.pressSequentially('zz');
  await expect(editor).not.toContainText('zz');
  await expect(page.getByRole('button', { name: /^(Deploy|Compile|Check now)$/ })).toHaveCount(0);
  expect(errors).toEqual([]);

  const vera = await (await page.request.get('/api/v1/session')).json();
  await request.patch(`/api/v1/people/${vera.id}`, { data: { role: 'operator' } });
  await expect(page.getByRole('button', { name: 'Deploy', exact: true })).toBeVisible();

  // The text is typed first, since any request may be the one that finds the session ended.
  expectedErrors.push(/401/, /ERR_FAILED/);
  await page.route('**/policy', (route) => route.abort());
  await expect(editor).toBeEditable();
  await editor.press('ControlOrMeta+End');
  await page.keyboard.insertText('# Kept.');
  await expect(editor).toContainText('# Kept.');
  await page.context().clearCookies();
  await page.unrouteAll();
  await expect(page.getByRole('dialog', { name: 'Your session has ended' })).toBeVisible();
  await submit('Sign in');
  await expect(page.getByText('Saved as revision 2')).toBeVisible();
  expect((await (await request.get(`/api/v1/networks/${id}`)).json()).policy.text).toContain(
    '# Kept.',
  );
});
