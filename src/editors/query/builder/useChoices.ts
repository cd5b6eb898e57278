import { useEffect, useState } from 'react';

import { isEqual, omit, pickBy } from 'lodash';

import { useLatestRef } from '../../../components';
import { type Aggregate, type IoTDBQuery, withDefaults } from '../../../model';
import type { Edit } from '../edit';
import { DEPENDENTS } from './applies';
import { type Choices, choicesOf, choose, queryOf } from './choices';
import type { Facts } from './preselect';

/** The fields in which the choices can differ from the stored query, and Read, on which most of them depend. */
const MANAGED = [...DEPENDENTS, 'top', 'having', 'splitBy', 'read'] as const;

const managedOf = (query: IoTDBQuery): Partial<IoTDBQuery> =>
  Object.fromEntries(MANAGED.map((field) => [field, query[field]]));

// As JSON, since a host may give the query back without its undefined fields.
const isSame = (a: unknown, b: unknown) => isEqual(JSON.parse(JSON.stringify([a])), JSON.parse(JSON.stringify([b])));

/** Keeps the user's choices while the editor is open, and stores the query that they give. */
export function useChoices(stored: IoTDBQuery, store: Edit, facts: Facts): { edit: Edit; picked: Aggregate[] } {
  const [last, setLast] = useState<{ choices: Choices; written: Partial<IoTDBQuery> }>();
  // A query that came from elsewhere, such as from an example, starts afresh.
  const own = last && isSame(last.written, managedOf(stored)) ? last.choices : undefined;
  const choices = own ? { ...own, picked: { ...stored, ...managedOf(own.picked) } } : choicesOf(stored, facts.inRule);
  const latest = useLatestRef({ choices, stored, store, facts });

  const edit: Edit = (fields) => {
    const now = latest.current;
    const next = choose(now.choices, fields, now.facts);
    const written = managedOf(queryOf(next, now.facts));
    const changed = pickBy(written, (value, field) => !isSame(value, now.stored[field as keyof IoTDBQuery]));
    setLast({ choices: next, written });
    now.store({ ...omit(fields, MANAGED), ...changed });
  };

  // Types and units arrive after the click that they bear on. Merely opening a query stores nothing.
  const isBehind = own !== undefined && !isSame(managedOf(queryOf(choices, facts)), managedOf(stored));
  const latestEdit = useLatestRef(edit);
  useEffect(() => {
    if (isBehind) {
      latestEdit.current({});
    }
  }, [isBehind, latestEdit]);

  return { edit, picked: choices.picked.aggregates?.length ? withDefaults(choices.picked).aggregates : [] };
}
