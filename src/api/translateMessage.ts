import { escapeRegExp, maxBy, memoize } from 'lodash';

import { backendMessages } from '../locales';

/** A longer message holds a long text of the server's or the user's, and is slow to match. */
const MAX_LENGTH = 2000;
const GO_VERB = /%(?:\[\d])?[.\d]*[a-z]/;

const templatesOf = memoize((messages: Record<string, string>) =>
  Object.entries(messages).map(([format, translation]) => {
    const words = format.split(GO_VERB).map((part) => part.replaceAll('%%', '%'));
    const pattern = new RegExp(`^${words.map(escapeRegExp).join('(.*?)')}$`, 's');
    return { words, pattern, translation };
  })
);

function translateWhole(message: string, messages: Record<string, string>): string | undefined {
  const fitting = templatesOf(messages).filter(
    ({ words, pattern }) => words.every((part) => message.includes(part)) && pattern.test(message)
  );
  const best = maxBy(fitting, ({ words }) => words.join('').length);
  const values = best?.pattern.exec(message) ?? [];
  // A value can be a message itself.
  return best?.translation.replace(/\{(\d)}/g, (_, number: string) => translateMessage(values[Number(number)]));
}

/**
 * A message of the backend in the user's language. Grafana does not tell the backend that language, so the English text
 * is matched here. What IoTDB itself says stays as it is.
 */
export function translateMessage(message: string): string {
  const messages = backendMessages();
  if (!messages || message.length > MAX_LENGTH) {
    return message;
  }
  // The health check joins several messages.
  for (const { index } of message.matchAll(/\.(?= [A-Z\d])/g)) {
    const first = translateWhole(message.slice(0, index + 1), messages);
    if (first?.endsWith('。')) {
      return first + translateMessage(message.slice(index + 2));
    }
  }
  return translateWhole(message, messages) ?? message;
}
