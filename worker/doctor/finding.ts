import { messageOf } from '@/lib/common/message';

/** An error keeps the server from starting, or from working. A warning leaves it less able. */
export interface Finding {
  status: 'ok' | 'warning' | 'error';
  /** Lines after the first say what to do. */
  message: string;
}

export interface Check extends Finding {
  name: string;
}

export const fine = (message: string): Finding => ({ status: 'ok', message });
export const warning = (message: string): Finding => ({ status: 'warning', message });
export const fault = (message: string): Finding => ({ status: 'error', message });

export async function check(name: string, look: () => Finding | Promise<Finding>): Promise<Check> {
  try {
    return { name, ...(await look()) };
  } catch (error) {
    return { name, ...fault(messageOf(error)) };
  }
}
