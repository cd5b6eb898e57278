import { useState } from 'react';

/** Text being typed. It follows the stored value whenever that changes. */
export function useDraft(stored: string): [string, (text: string) => void] {
  const [draft, setDraft] = useState({ stored, text: stored });
  if (draft.stored !== stored) {
    setDraft({ stored, text: stored });
  }
  return [draft.text, (text) => setDraft({ stored, text })];
}
