import { join } from 'node:path';

/** This file is one folder below the root both as source and when bundled into dist/. */
export const ROOT = join(import.meta.dirname, '..');

export const MIGRATIONS_DIR = join(ROOT, 'prisma', 'migrations');
export const PROCESS_ENTRY = join(ROOT, 'dist', 'process.js');
export const LIBRARY_COMPILER_ENTRY = join(ROOT, 'dist', 'library-compiler.js');
export const CHECK_THREAD_ENTRY = join(ROOT, 'dist', 'check-thread.js');
export const STUDY_THREAD_ENTRY = join(ROOT, 'dist', 'study-thread.js');
export const COMPOSE_THREAD_ENTRY = join(ROOT, 'dist', 'compose-thread.js');
export const COMPILE_THREAD_ENTRY = join(ROOT, 'dist', 'compile-thread.js');
