import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { agentCommand } from './agent-command';

it('gives a shell each name as it is', () => {
  const names = ['s1', "Bob's $HOME `id` !!", 'a=b; c\n\x1b[0m\u0085', '=São "Paulo" \\'];
  const topology = { nodes: names.map((name) => ({ name, kind: 'switch' })), links: [] };
  const command = agentCommand('https://[::1]:3000', 'secret', names, topology);
  expect(command).not.toMatch(/[^\P{Cc}\n]/u);
  const script = `merlin() { printf '%s\\0' "$MERLIN_AGENT_TOKEN" "$@"; }\n${command}`;
  expect(execFileSync('bash', ['-c', script]).toString().split('\0')).toEqual([
    ...['secret', 'agent', '--server', 'https://[::1]:3000', '--bridge', 's1=s1'],
    ...names.slice(1).flatMap((name, index) => ['--bridge', `${name}=br-${index + 2}`]),
    '',
  ]);
});
