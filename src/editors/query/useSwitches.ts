import { useRef, useState } from 'react';

import { isEqual } from 'lodash';

import { type Api, messageOf, type Preview } from '../../api';
import {
  type Editor,
  type Filter,
  type Format,
  hasRows,
  type IoTDBQuery,
  isComplete,
  type Model,
  withDefaults,
} from '../../model';
import { firstColumns } from './builder/firstColumns';
import type { Edit } from './edit';

interface Source {
  api: Api;
  /** The query as it is now, also after a wait for the server. */
  current: () => IoTDBQuery;
  edit: Edit;
  preview: (query: IoTDBQuery) => Promise<Preview>;
}

/** What changes along with the model, the format and the editor. */
export function useSwitches({ api, current, edit, preview }: Source) {
  const filtersOf = useRef<Partial<Record<Model, Filter[]>>>({});
  /** The builder's SQL, or why it has none, from the last switch to the SQL editor. */
  const [fromBuilder, setFromBuilder] = useState<Preview>();

  // One model's keys mean nothing to the other. The filters come back with their model.
  const switchModel = (model: Model) => {
    const query = withDefaults(current());
    filtersOf.current[query.model] = query.filters;
    edit({ model, filters: filtersOf.current[model] });
  };

  const switchFormat = async (format: Format) => {
    const { model, editor, database, table, format: before } = withDefaults(current());
    // In rows, the values that steps repeat would pass for readings.
    edit(hasRows({ format }) ? { format, steps: undefined } : { format });
    if (model !== 'table' || editor !== 'builder' || !table || (format !== 'logs' && before !== 'logs')) {
      return;
    }
    const { items } = await api.columns({ database, table }).catch(() => ({ items: [] }));
    // Fields that the user has picked stay.
    if (items.length > 0 && current().format === format && isEqual(current().columns, firstColumns(items, before))) {
      edit({ columns: firstColumns(items, format) });
    }
  };

  const switchEditor = async (editor: Editor) => {
    const query = current();
    setFromBuilder(undefined);
    edit({ editor });
    if (editor !== 'sql' || !isComplete({ ...query, editor: 'builder' })) {
      return;
    }
    const found = await preview({ ...query, editor: 'builder' }).catch((error: unknown): Preview => ({
      statements: [],
      sql: '',
      reason: messageOf(error),
    }));
    setFromBuilder(found);
    if (found.sql && current().editor === 'sql' && !withDefaults(current()).rawSql?.trim()) {
      edit({ rawSql: found.sql });
    }
  };

  return { switchModel, switchFormat, switchEditor, fromBuilder, showFromBuilder: setFromBuilder };
}
