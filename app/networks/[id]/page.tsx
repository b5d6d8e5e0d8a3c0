import type { ReactNode } from 'react';
import { WorkbenchPage } from '@/components/workbench/workbench-page';

export default async function Page(props: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await props.params;
  return <WorkbenchPage key={id} id={id} />;
}
