import { css } from '@emotion/css';
import { AppEvents, type BusEvent } from '@grafana/data';
import { getAppEvents } from '@grafana/runtime';
import { Alert, type AlertVariant } from '@grafana/ui';
import React, { useEffect, useState } from 'react';

const SEVERITIES: Record<string, AlertVariant> = {
  [AppEvents.alertSuccess.name]: 'success',
  [AppEvents.alertWarning.name]: 'warning',
  [AppEvents.alertError.name]: 'error',
};

const corner = css({ position: 'fixed', right: 16, bottom: 0, width: 'min(420px, 90vw)', zIndex: 1060 });

export function Toasts() {
  const [events, setEvents] = useState<BusEvent[]>([]);
  useEffect(() => {
    const subscriptions = Object.keys(SEVERITIES).map((type) =>
      // The bus tells kinds of event apart by this one property of their class.
      getAppEvents().subscribe({ type } as never, (event: BusEvent) => {
        setEvents((shown) => [...shown, event]);
        setTimeout(() => setEvents((shown) => shown.filter((other) => other !== event)), 5000);
      })
    );
    return () => subscriptions.forEach((subscription) => subscription.unsubscribe());
  }, []);
  return (
    <div className={corner} data-testid="toasts">
      {events.map(({ type, payload }, index) => (
        <Alert key={index} severity={SEVERITIES[type]} title={payload[0]} elevated>
          {payload[1] && String(payload[1])}
        </Alert>
      ))}
    </div>
  );
}
