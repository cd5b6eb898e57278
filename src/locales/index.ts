import { initPluginTranslations } from '@grafana/i18n';
import { config } from '@grafana/runtime';
import i18next from 'i18next';

import backend from './zh-Hans/backend.json';
import editor from './zh-Hans/editor.json';

const CHINESE = 'zh-Hans';
const NAMESPACE = 'editor';
const BACKEND = 'backend';

/** Grafana's language setting. Where that is empty or `detect`, Grafana follows the browser. */
function isChinese(): boolean {
  const chosen = config.bootData?.user?.language;
  const wanted = chosen && chosen !== 'detect' ? chosen : navigator.language;
  return /^zh(-(Hans|CN|SG)\b|$)/i.test(wanted);
}

/** The plugin has an i18next of its own, because Grafana shares its one with plugins only from 12.1 on. */
export async function loadTranslations(): Promise<void> {
  void i18next.init({
    lng: isChinese() ? CHINESE : 'en-US',
    resources: { [CHINESE]: { [NAMESPACE]: editor, [BACKEND]: backend } },
    initAsync: false,
    keySeparator: false,
    // React escapes text itself.
    interpolation: { escapeValue: false },
  });
  await initPluginTranslations(NAMESPACE);
}

/** The language of the plugin's texts. */
export const language = () => i18next.language ?? 'en-US';

/** The translation of an entry of pkg/messages, if the user's language has one. `{{1}}` stands for the first argument. */
export function backendText(id: string): string | undefined {
  return i18next.isInitialized ? i18next.getResource(i18next.language, BACKEND, id) : undefined;
}
