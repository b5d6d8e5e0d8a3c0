import { useQuery } from '@tanstack/react-query';
import { usePathname, useRouter } from 'next/navigation';
import { mayChangeNetworks, mayManagePeople, mayReadNetworks } from '@/lib/auth/permissions';
import { useCaller } from '@/components/account/caller';
import { NETWORKS_QUERY } from '@/components/client/queries';
import { chooseTheme, useTheme } from '@/components/ui/theme';
import type { Command } from './use-commands';

/** The commands that every page has: the other pages that the user may open, and the theme. */
export function usePageCommands(): Command[] {
  const caller = useCaller()!;
  const router = useRouter();
  const here = usePathname();
  const otherTheme = useTheme() === 'dark' ? 'light' : 'dark';
  const mayRead = mayReadNetworks(caller);
  const { data: networks = [] } = useQuery({ ...NETWORKS_QUERY, enabled: mayRead });
  const page = (group: string, title: string, path: string, isOffered = true): Command[] =>
    isOffered && path !== here ? [{ group, title, run: () => router.push(path) }] : [];

  return [
    ...networks.flatMap(({ id, name }) => page('Networks', `Open ${name}`, `/networks/${id}`)),
    ...page('Pages', 'All networks and examples', '/', mayRead),
    ...page('Pages', 'Your delegations', '/delegations', !mayRead || mayChangeNetworks(caller)),
    ...page('Pages', 'People', '/people', mayManagePeople(caller)),
    ...page('Pages', 'API keys', '/keys'),
    {
      group: 'Pages',
      title: `Switch to the ${otherTheme} theme`,
      run: () => chooseTheme(otherTheme),
    },
  ];
}
