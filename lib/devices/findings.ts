import type { Severity } from '@/lib/common/diagnostic';

/** Tells the user something about one statement, or about the whole policy. After an error, the configs are void. */
export type Tell = (severity: Severity, message: string, statement?: number) => void;
