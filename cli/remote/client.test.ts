import { expect, it, onTestFinished, vi } from 'vitest';
import { isPrivate } from '../support/server-address';
import { Client } from './client';
import { listen } from './testing/listen';

/** A client of a server that gives these answers in turn, and then the last again. */
async function answering(answers, timeoutSeconds = 100) {
  const asked = [];
  const url = await listen((request, response) => {
    const [status, body, headers] = answers[Math.min(asked.length, answers.length - 1)];
    asked.push(request.url);
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  return { asked, client: new Client(url, 'key', timeoutSeconds) };
}

it('follows no redirect, so the key goes nowhere else', async () => {
  const { asked, client } = await answering([[307, '', { location: '/elsewhere' }]]);
  await expect(client.call('GET', 'networks')).rejects.toThrow('redirects to /elsewhere');
  expect(asked).toEqual(['/api/v1/networks']);
});

it('says when something other than Merlin answers', async () => {
  const { client } = await answering([[200, '<html>']]);
  await expect(client.call('GET', 'networks')).rejects.toThrow('not as Merlin does');
});

it('waits out a restart, but only of a server that has answered, and only where that is safe', async () => {
  const [up, down] = [
    [200, { up: true }],
    [502, 'Bad Gateway'],
  ];
  const { client } = await answering([down, up, down, down, up, down, up]);
  await expect(client.call('GET', 'a')).rejects.toThrow('answered 502');
  await client.call('GET', 'a');
  expect(await client.call('GET', 'a')).toEqual({ up: true });
  await expect(client.callOnce('POST', 'a')).rejects.toThrow('answered 502');
});

it('says what goes on when the time runs out', async () => {
  const { client } = await answering([[200, {}]], 0.1);
  await expect(client.poll('a', () => false, 'it goes on')).rejects.toThrow(/ran out.*it goes on/s);
});

it('says that no worker is running, when that is why it waits', async () => {
  const url = await listen(({ url }, response) => {
    const [status, message] = url.endsWith('health') ? [503, 'No worker is running.'] : [200];
    response.writeHead(status).end(JSON.stringify({ error: { message } }));
  });
  const written = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => written.mockRestore());
  await new Client(url, 'key', 100).poll('a', () => written.mock.calls.length > 0, 'it goes on');
  expect(written).toHaveBeenCalledWith('merlin warning: No worker is running.\n');
});

it('says when a server speaks no TLS', async () => {
  const url = await listen(() => {});
  const client = new Client(new URL(`https://${url.host}`), 'key', 100);
  await expect(client.call('GET', 'a')).rejects.toThrow('does not speak TLS');
});

it.each([
  ['https://merlin.example', true],
  ['http://localhost:3000', true],
  ['http://[::1]:3000', true],
  ['http://merlin.example', false],
  ['http://127.0.0.1.example', false],
])('knows whether %s keeps a key private', (address, expected) => {
  expect(isPrivate(new URL(address))).toBe(expected);
});
