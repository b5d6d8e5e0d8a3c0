import { Check, Copy } from 'lucide-react';
import { useState, type ReactNode, type RefObject } from 'react';
import { Button } from './button';

interface CopyButtonProps {
  text: string;
  /** Where the text is shown. */
  box: RefObject<HTMLTextAreaElement | null>;
  children: string;
}

export function CopyButton({ text, box, children }: CopyButtonProps): ReactNode {
  const [copied, setCopied] = useState<string>();
  async function copy(): Promise<void> {
    box.current?.select();
    // A page that came over plain HTTP has no clipboard.
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    if (isCopied || document.execCommand('copy')) setCopied(text);
  }
  return (
    <Button look="primary" icon={copied === text ? Check : Copy} onClick={copy}>
      {copied === text ? 'Copied' : children}
    </Button>
  );
}
