import { t } from '@grafana/i18n';

import { translateMessage } from './translateMessage';

function field(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}

/** The words for a user in whatever a failed call rejected with. */
export function messageOf(error: unknown): string {
  const candidates = [
    field(field(error, 'data'), 'message'),
    field(error, 'message'),
    field(error, 'statusText'),
    error,
  ];
  const message = candidates.find((text): text is string => typeof text === 'string' && text !== '');
  return message
    ? translateMessage(message)
    : t(
        'message-of.request-failed-without',
        'The request failed without a reason. Check the data source with “Save & test”.'
      );
}
