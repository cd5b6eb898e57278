import { backendText } from '../locales';
import type { MessageCode } from './types';

/** Undefined if the message, or one inside it, has no translation. */
function translate({ id, args = [] }: MessageCode): string | undefined {
  const values = args.map((arg) => (typeof arg === 'string' ? arg : translate(arg)));
  if (values.includes(undefined)) {
    return undefined;
  }
  // One pass, so that a placeholder in a user's text stays text. i18next would fill it in.
  return backendText(id)?.replace(/{{(\d)}}/g, (_, number: string) => values[Number(number) - 1] ?? '');
}

/** A message of the backend in the user's language. What IoTDB itself says stays as it is. */
export function translateMessage(english: string, code: MessageCode | null | undefined): string {
  return (code && translate(code)) ?? english;
}
