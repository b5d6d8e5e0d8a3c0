import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import type { Drawing } from '@/lib/topology/edit/drawing';
import { changeLinks, type LinkChange } from '@/lib/topology/edit/edits';
import { MAX_PORT } from '@/lib/topology/model';
import { isPort, LINK_ENDS } from '@/lib/topology/ports';
import { speedInText } from '@/lib/topology/speeds';
import { Field, Select } from '@/components/ui/fields';
import { parseTypedRate } from '@/components/ui/format';
import { CommitField, common } from './commit-field';

interface LinkFieldsProps {
  drawing: Drawing;
  indexes: number[];
  onEdit: (drawing: Drawing) => void;
}

/** Enough for any whole number of bit/s, so that the field hides nothing. */
const ALL_DIGITS = 15;

/** Of one link, or what several can share. */
export function LinkFields({ drawing, indexes, onEdit }: LinkFieldsProps): ReactNode {
  const links = indexes.map((index) => drawing.links[index]);
  const change = (fields: LinkChange): void => onEdit(changeLinks(drawing, indexes, fields));
  const duplex = common(links.map(({ halfDuplex }) => (halfDuplex ? 'half' : 'full')));

  function setCapacity(text: string): string | void {
    const capacityBps = parseTypedRate(text) ?? (/^[a-z]/i.test(text) ? speedInText(text) : 0);
    if (!capacityBps) return 'Give a rate with its unit, such as 100 Mbps, 10G or OC-192.';
    change({ capacityBps });
  }

  return (
    <div className="grid grid-cols-2 gap-x-2 gap-y-3 p-3">
      <CommitField
        label="Capacity"
        value={common(links.map(({ capacityBps }) => formatRate(capacityBps, ALL_DIGITS)))}
        onCommit={setCapacity}
      />
      <Field label="Duplex">
        <Select
          value={duplex ?? ''}
          onChange={({ target }) => change({ halfDuplex: target.value === 'half' || undefined })}
        >
          {!duplex && <option value="">Mixed</option>}
          <option value="full">Full</option>
          <option value="half">Half</option>
        </Select>
      </Field>
      {links.length === 1 &&
        LINK_ENDS.map(([end, port]) => (
          <CommitField
            key={end}
            label={`Port on ${links[0][end]}`}
            value={`${links[0][port]}`}
            onCommit={(text) =>
              isPort(Number(text))
                ? change({ [port]: Number(text) })
                : `Give a whole number from 1 to ${MAX_PORT}.`
            }
          />
        ))}
    </div>
  );
}
