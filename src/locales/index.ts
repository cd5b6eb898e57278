import { initPluginTranslations } from '@grafana/i18n';
import { config } from '@grafana/runtime';
import i18next from 'i18next';

import backend from './zh-Hans/backend.json';
import editor from './zh-Hans/editor.json';

const CHINESE = 'zh-Hans';
const NAMESPACE = 'editor';

/** Grafana's language setting. Where that is empty or `detect`, Grafana follows the browser. */
function isChinese(): boolean {
  const chosen = config.bootData?.user?.language;
  const language = chosen && chosen !== 'detect' ? chosen : navigator.language;
  return /^zh(-(Hans|CN|SG)\b|$)/i.test(language);
}

/** The plugin has an i18next of its own, because Grafana shares its one with plugins only from 12.1 on. */
export async function loadTranslations(): Promise<void> {
  void i18next.init({
    lng: isChinese() ? CHINESE : 'en-US',
    resources: { [CHINESE]: { [NAMESPACE]: editor } },
    initAsync: false,
    keySeparator: false,
    // React escapes text itself.
    interpolation: { escapeValue: false },
  });
  await initPluginTranslations(NAMESPACE);
}

/** Translations of the backend's messages, by their format string in Go. `{1}` stands for the first value. */
export function backendMessages(): Record<string, string> | undefined {
  return i18next.language === CHINESE ? backend : undefined;
}
