/**
 * One part of a device's state. Tools do not print what they were given, so this remembers how the
 * part read just after it was written, and writes again only if the wish or the reading has changed.
 */
export class Setting {
  private last?: { wanted: string; found: string };

  constructor(private readonly read: () => Promise<string>) {}

  /** True if it wrote. */
  async ensure(wanted: string, write: (found: string) => Promise<unknown>): Promise<boolean> {
    const found = await this.read();
    if (this.last?.wanted === wanted && this.last.found === found) return false;
    this.last = undefined;
    await write(found);
    this.last = { wanted, found: await this.read() };
    return true;
  }
}
