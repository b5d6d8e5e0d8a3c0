/** Settles on a signal to stop, or when the `merlin serve` that started this process has died. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) {
      process.on(event, () => resolve());
    }
    if (process.send && !process.connected) resolve();
  });
}
