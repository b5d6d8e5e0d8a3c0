export { deployToLab } from './deploy';
export { LabError } from './error';
export { createLab, createStandingLab, openStandingLab, removeStandingLab } from './lifecycle';
export { labNeeds } from './needs';
export { sweepLabs } from './run-directory';
