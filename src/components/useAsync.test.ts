import { act, renderHook, waitFor } from '@testing-library/react';

import { useAsync } from './useAsync';

test('a result that a later question overtook is dropped', async () => {
  const results = new Map<string, (value: string) => void>();
  const { result, rerender } = renderHook(
    (question: string) => useAsync(question, () => new Promise<string>((resolve) => results.set(question, resolve))),
    { initialProps: 'slow' }
  );
  await waitFor(() => expect(results.has('slow')).toBe(true));
  rerender('quick');
  await waitFor(() => expect(results.has('quick')).toBe(true));

  await act(async () => results.get('quick')?.('new'));
  await act(async () => results.get('slow')?.('old'));
  expect(result.current).toEqual({ value: 'new', loading: false });
});

test('a failure gives the backend’s message, and no question gives nothing', async () => {
  const { result, rerender } = renderHook(
    (question: boolean) =>
      useAsync(question, () => Promise.reject({ status: 400, data: { message: 'Choose a table.' } })),
    { initialProps: true }
  );
  await waitFor(() => expect(result.current.error).toBe('Choose a table.'));
  rerender(false);
  expect(result.current).toEqual({ loading: false });
});
