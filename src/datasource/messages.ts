import type { DataFrame, DataQueryError, DataQueryResponse } from '@grafana/data';
import { partition } from 'lodash';

import { type MessageCode, translateMessage } from '../api';
import { errorsOf } from './live/errorsOf';

function translateNotices(frame: DataFrame): DataFrame {
  const codes: MessageCode[] | undefined = frame.meta?.custom?.noticeCodes;
  if (!codes) {
    return frame;
  }
  const notices = frame.meta?.notices?.map((notice, i) => ({
    ...notice,
    text: translateMessage(notice.text, codes[i]),
  }));
  return { ...frame, meta: { ...frame.meta, notices } };
}

/**
 * A response with its errors and notices in the user's language. An error's code comes in a frame without fields,
 * which is taken out. The error keeps the code, so that an editor can mark its position.
 */
export function withTranslatedMessages(response: DataQueryResponse): DataQueryResponse {
  const failed = errorsOf(response).map(({ refId }) => refId);
  const frames: DataFrame[] = response.data;
  const [carriers, results] = partition(frames, ({ refId, fields }) => failed.includes(refId) && fields.length === 0);
  const translateError = (error: DataQueryError) => {
    const messageCode: MessageCode | undefined = carriers.find(({ refId }) => refId === error.refId)?.meta?.custom
      ?.errorCode;
    return messageCode ? { ...error, messageCode, message: translateMessage(error.message ?? '', messageCode) } : error;
  };
  return {
    ...response,
    data: results.map(translateNotices),
    error: response.error && translateError(response.error),
    errors: response.errors?.map(translateError),
  };
}
