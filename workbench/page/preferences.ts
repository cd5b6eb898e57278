// The theme, the language and the role. They are read once, so a change loads the page again.
import type { Role } from './session';

export const preferences = {
  theme(): 'light' | 'dark' {
    const wanted = new URLSearchParams(location.search).get('theme') ?? localStorage.getItem('workbench.theme');
    const theme = wanted === 'light' ? 'light' : 'dark';
    localStorage.setItem('workbench.theme', theme);
    return theme;
  },

  language(): string {
    const language =
      new URLSearchParams(location.search).get('lang') ?? localStorage.getItem('workbench.language') ?? '';
    localStorage.setItem('workbench.language', language);
    return language;
  },

  setTheme(theme: 'light' | 'dark'): void {
    const url = new URL(location.href);
    url.searchParams.set('theme', theme);
    location.assign(url);
  },

  setRole(role: Role): void {
    document.cookie = `workbench_role=${role}; path=/; samesite=strict`;
    location.reload();
  },
};
