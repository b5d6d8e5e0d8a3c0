export const THEME_KEY = 'merlin.theme';

/** Runs before the first paint, so that a dark page never flashes white. */
export const THEME_SCRIPT = `{
  const system = matchMedia('(prefers-color-scheme: dark)');
  const apply = () => {
    let chosen;
    try { chosen = localStorage.getItem('${THEME_KEY}'); } catch {}
    document.documentElement.dataset.theme = chosen ?? (system.matches ? 'dark' : 'light');
  };
  apply();
  system.addEventListener('change', apply);
  addEventListener('storage', apply);
}`;
