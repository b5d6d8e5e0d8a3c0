import type { BackEnd } from './back-end';
import { openVSwitchFiles } from './open-vswitch';

/** `compile --out` runs each of these on each node. No two may use the same extension. */
export const BACK_ENDS: readonly BackEnd[] = [openVSwitchFiles];
