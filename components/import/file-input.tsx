import type { ComponentProps, ReactNode } from 'react';

interface FileInputProps extends ComponentProps<'input'> {
  onFile: (file: File) => void;
}

export function FileInput({ onFile, ...rest }: FileInputProps): ReactNode {
  return (
    <input
      type="file"
      className="sr-only"
      onChange={({ target }) => {
        if (target.files?.[0]) onFile(target.files[0]);
        // Or the same file, once mended, could not be chosen again.
        target.value = '';
      }}
      {...rest}
    />
  );
}
