import { t } from '@grafana/i18n';
import { Button, Stack, Text } from '@grafana/ui';
import React, { useState } from 'react';

import type { Api } from '../../api';
import { EditorRow, Problem, SqlText, useAsync } from '../../components';
import { displayText } from '../../datasource/displayText';
import { type IoTDBQuery, type OfficialQuery, withDefaults } from '../../model';

interface Props {
  api: Api;
  query: OfficialQuery;
  onConvert: (query: IoTDBQuery) => void;
}

/** Offers to turn the query into one of this plugin's own, and shows the result before anything changes. */
export function Conversion({ api, query, onConvert }: Props) {
  const [asked, setAsked] = useState(false);
  const { value, error, loading } = useAsync(asked && query, () => api.convert(query));
  const proposal = loading ? undefined : value;

  return (
    <EditorRow>
      <Stack alignItems="center" wrap="wrap">
        <Text color="secondary" variant="bodySmall">
          {t('conversion.official-iotdb-plugin', 'The official IoTDB plugin stored this query. It runs as it is.')}
        </Text>
        <Button
          size="sm"
          variant="secondary"
          icon={loading ? 'spinner' : undefined}
          aria-expanded={asked}
          onClick={() => setAsked(!asked)}
        >
          {asked ? t('conversion.keep-as-it', 'Keep as it is') : t('conversion.convert', 'Convert…')}
        </Button>
      </Stack>
      <Problem text={error} />
      {proposal && (
        <>
          {proposal.query.editor === 'builder' ? (
            <Stack width="100%">
              <Text>
                {t('conversion.opens-as', 'It opens in the builder as: {{summary}}', {
                  summary: displayText(proposal.query),
                })}
              </Text>
            </Stack>
          ) : (
            <SqlText sql={withDefaults(proposal.query).rawSql ?? ''} model={withDefaults(proposal.query).model} />
          )}
          <Stack direction="column" alignItems="flex-start">
            <Text variant="bodySmall">
              {t(
                'conversion.series-get-shorter',
                'Series get shorter names, so overrides and transformations that match by name need a look afterwards.'
              )}
            </Text>
            <Button size="sm" onClick={() => onConvert(proposal.query)}>
              {t('conversion.use-this-query', 'Use this query')}
            </Button>
          </Stack>
        </>
      )}
    </EditorRow>
  );
}
