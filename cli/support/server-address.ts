import { InvalidArgumentError } from 'commander';
import { isLoopback } from '@/worker/web/guard';

export function parseServer(text: string): URL {
  const address = text.replace(/^ws(s?):/i, 'http$1:');
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  throw new InvalidArgumentError('Give an address such as https://merlin.example.');
}

/** Whether what is sent there is hidden from the network. */
export function isPrivate({ protocol, hostname }: URL): boolean {
  return protocol === 'https:' || isLoopback(hostname.replace(/^\[|]$/g, ''));
}
