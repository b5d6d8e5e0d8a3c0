/** Apart from the logger, so that reading the settings does not load that. */
export const LOG_LEVELS = ['error', 'warn', 'info', 'debug'] as const;
