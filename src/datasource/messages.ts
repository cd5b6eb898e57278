import type { DataFrame, DataQueryError, DataQueryResponse } from '@grafana/data';

import { translateMessage } from '../api';
import { backendMessages } from '../locales';

const translateError = (error: DataQueryError) => ({ ...error, message: translateMessage(error.message ?? '') });

function translateNotices(frame: DataFrame): DataFrame {
  const notices = frame.meta?.notices?.map((notice) => ({ ...notice, text: translateMessage(notice.text) }));
  return notices ? { ...frame, meta: { ...frame.meta, notices } } : frame;
}

/** A response with its errors and notices in the user's language. */
export function withTranslatedMessages(response: DataQueryResponse): DataQueryResponse {
  if (!backendMessages()) {
    return response;
  }
  return {
    ...response,
    data: response.data.map(translateNotices),
    error: response.error && translateError(response.error),
    errors: response.errors?.map(translateError),
  };
}
