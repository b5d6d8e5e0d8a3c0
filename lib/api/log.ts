import pino from 'pino';

/** JSON lines on standard error, written at once so that an exit loses none. */
export const log = pino({ base: { pid: process.pid } }, pino.destination({ fd: 2, sync: true }));
