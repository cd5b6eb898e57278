import { act, renderHook, waitFor } from '@testing-library/react';

import { useAnswer } from './useAnswer';

test('an answer that a later question overtook is dropped', async () => {
  const answers = new Map<string, (value: string) => void>();
  const { result, rerender } = renderHook(
    (question: string) => useAnswer(question, () => new Promise<string>((resolve) => answers.set(question, resolve))),
    { initialProps: 'slow' }
  );
  await waitFor(() => expect(answers.has('slow')).toBe(true));
  rerender('quick');
  await waitFor(() => expect(answers.has('quick')).toBe(true));

  await act(async () => answers.get('quick')?.('new'));
  await act(async () => answers.get('slow')?.('old'));
  expect(result.current).toEqual({ value: 'new', loading: false });
});

test('a failure gives the backend’s message, and no question gives nothing', async () => {
  const { result, rerender } = renderHook(
    (question: boolean) =>
      useAnswer(question, () => Promise.reject({ status: 400, data: { message: 'Choose a table.' } })),
    { initialProps: true }
  );
  await waitFor(() => expect(result.current.error).toBe('Choose a table.'));
  rerender(false);
  expect(result.current).toEqual({ loading: false });
});
