import { useEffect } from 'react';

export function useTitle(name: string | undefined): void {
  useEffect(() => {
    document.title = name ? `${name} · Merlin` : 'Merlin';
    return () => void (document.title = 'Merlin');
  }, [name]);
}
