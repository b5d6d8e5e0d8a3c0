import { createHmac, randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { isNewerFormat, needsNewerMerlin } from '@/lib/common/format-version';

const VERSION = 1;

const saved = z.strictObject({
  version: z.literal(VERSION),
  seed: z.string(),
  enrolment: z.strictObject({ credential: z.string(), epoch: z.int() }).optional(),
});
type Saved = z.infer<typeof saved>;

function read(path: string): Saved | undefined {
  if (!fs.existsSync(path)) return undefined;
  const text = fs.readFileSync(path, 'utf8');
  let stored: unknown;
  try {
    return saved.parse((stored = JSON.parse(text)));
  } catch {
    // The parser's own message would quote the secret.
    throw new Error(
      isNewerFormat(stored, VERSION)
        ? `${needsNewerMerlin(path, stored.version)}\nupgrade Merlin on this machine`
        : `${path} is damaged\nremove it, and enrol again with a new token`,
    );
  }
}

/** What an agent must not forget: its credential, and the newest deployer that it has heard from. */
export class StateFolder {
  private readonly path: string;
  private state: Saved;
  readonly credential: string;

  /**
   * A token gives the same credential at each start, so an enrolment that is cut short can be run
   * again. The credential of an earlier enrolment is kept until the server has taken the new one.
   */
  constructor(
    private readonly folder: string,
    token?: string,
  ) {
    this.path = join(folder, 'agent.json');
    this.state = read(this.path) ?? {
      version: VERSION,
      seed: randomBytes(32).toString('base64url'),
    };
    const credential = token
      ? createHmac('sha256', this.state.seed).update(token).digest('base64url')
      : this.state.enrolment?.credential;
    if (!credential) {
      throw new Error(
        `${folder} holds no credential\nmake a token in the network's Agents tab, and give it in MERLIN_AGENT_TOKEN or --token-file`,
      );
    }
    this.credential = credential;
    this.write(this.state);
  }

  get epoch(): number {
    const { enrolment } = this.state;
    return enrolment?.credential === this.credential ? enrolment.epoch : 0;
  }

  /** Call it only once the server has taken the credential. */
  save(epoch = this.epoch): void {
    this.write({ ...this.state, enrolment: { credential: this.credential, epoch } });
  }

  private write(state: Saved): void {
    const draft = `${this.path}.new`;
    try {
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      fs.rmSync(draft, { force: true });
      fs.writeFileSync(draft, JSON.stringify(state), { mode: 0o600, flag: 'wx', flush: true });
      fs.renameSync(draft, this.path);
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      throw new Error(
        `cannot write in ${this.folder}: ${code}\nrun the agent as root, or choose another --state-dir`,
        { cause },
      );
    }
    this.state = state;
  }
}
