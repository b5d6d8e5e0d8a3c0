/** Where shortcuts use ⌘, and not Ctrl. */
export const isApple = (): boolean => /Mac|iP/.test(navigator.platform);

export const modifierName = (): string => (isApple() ? '⌘' : 'Ctrl');
