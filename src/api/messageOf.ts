import { t } from '@grafana/i18n';

import { translateMessage } from './translateMessage';
import type { MessageCode, Position } from './types';

function field(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}

/** The code that the backend sent with a failed call or query. */
function codeOf(error: unknown): MessageCode | undefined {
  return field(field(error, 'data') ?? error, 'messageCode') as MessageCode | undefined;
}

/** The place in the user's text that a failed call or query is about. */
export function positionOf(error: unknown): Position | undefined {
  return codeOf(field(error, 'cause') ?? error)?.position;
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
    ? translateMessage(message, codeOf(error))
    : t(
        'message-of.request-failed-without',
        'The request failed without a reason. Check the data source with “Save & test”.'
      );
}
