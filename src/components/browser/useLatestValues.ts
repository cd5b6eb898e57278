import { useEffect, useRef, useState } from 'react';

import { t } from '@grafana/i18n';
import { chunk } from 'lodash';

import { type Api, type LatestValue, messageOf } from '../../api';
import type { Row } from './rows';

const BATCH = 200;
const REFRESH_MS = 10_000;

/** The last points of the listed series. They are read after the names, so that they never hold a list up. */
export function useLatestValues(api: Api, rows: Row[]) {
  const [values, setValues] = useState<ReadonlyMap<string, LatestValue>>(new Map());
  const [error, setError] = useState<string>();
  const [round, setRound] = useState(0);
  const asked = useRef(new Set<string>());

  useEffect(() => {
    const timer = setInterval(() => {
      if (!document.hidden) {
        asked.current.clear();
        setRound((count) => count + 1);
      }
    }, REFRESH_MS);
    return () => clearInterval(timer);
  }, []);

  useEffect(() => {
    const paths = rows.flatMap(({ node, path }) => (node?.kind === 'series' && !asked.current.has(path) ? [path] : []));
    paths.forEach((path) => asked.current.add(path));
    for (const batch of chunk(paths, BATCH)) {
      api.latest({ paths: batch }).then(
        ({ items }) => {
          setValues((known) => new Map([...known, ...items.map((item) => [item.path, item] as const)]));
          setError(undefined);
        },
        (failure: unknown) =>
          setError(
            t('latest-values.latest-values-could', 'The latest values could not be read. {{failure}}', {
              failure: messageOf(failure),
            })
          )
      );
    }
  }, [api, rows, round]);

  return { values, error };
}
