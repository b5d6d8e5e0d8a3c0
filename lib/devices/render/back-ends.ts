import type { BackEnd } from './back-end';
import { clickFiles } from './click';
import { linuxFunctionFiles } from './linux/function-files';
import { linuxHostFiles } from './linux/host-files';
import { openVSwitchFiles } from './open-vswitch';

/** `compile --out` runs each of these on each node. No two may use the same extension. */
export const BACK_ENDS: readonly BackEnd[] = [
  openVSwitchFiles,
  linuxHostFiles,
  linuxFunctionFiles,
  clickFiles,
];
