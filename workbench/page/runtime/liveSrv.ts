import {
  isValidLiveChannelAddress,
  LiveChannelConnectionState as State,
  LiveChannelEventType,
  type LiveChannelAddress,
  type LiveChannelEvent,
  type LiveChannelStatusEvent,
} from '@grafana/data';
import type { GrafanaLiveSrv } from '@grafana/runtime';
import { Observable, of, Subject, throwError } from 'rxjs';

const channels = new Map<string, Channel>();

/** A page subscribes to a channel once, with its first listener's data, however many listen. */
class Channel {
  private readonly events = new Subject<LiveChannelEvent>();
  private status: LiveChannelStatusEvent;
  private lastWithSchema?: unknown;
  private socket?: WebSocket;

  constructor(
    private readonly id: string,
    private readonly data: unknown
  ) {
    this.status = { type: LiveChannelEventType.Status, id, timestamp: Date.now(), state: State.Pending };
    this.connect();
  }

  listen(): Observable<LiveChannelEvent> {
    return new Observable((listener) => {
      listener.next({ ...this.status, message: this.lastWithSchema });
      const subscription = this.events.subscribe(listener);
      return () => {
        subscription.unsubscribe();
        // A panel that refreshes within this time keeps the subscription: the plugin is not asked again.
        setTimeout(() => this.events.observed || this.close(), 250);
      };
    });
  }

  private connect(): void {
    const socket = (this.socket = new WebSocket(`ws://${location.host}/api/live/ws`));
    socket.onopen = () => socket.send(JSON.stringify({ channel: this.id, data: this.data }));
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data);
      if (this.status.state === State.Connected) {
        this.remember(message);
        this.events.next({ type: LiveChannelEventType.Message, message });
      } else if (message.refused) {
        // A refusal is final, and comes with no error: only the state tells of it.
        socket.onclose = null;
        this.report({ state: State.Disconnected });
      } else if (message.error) {
        this.report({ error: message.error });
      } else {
        this.remember(message.data);
        this.report({ state: State.Connected, error: undefined }, message.data ?? undefined);
      }
    };
    socket.onclose = () => {
      this.report({ state: State.Connecting });
      setTimeout(() => channels.get(this.id) === this && this.connect(), 1000);
    };
  }

  private remember(message: { schema?: unknown } | null): void {
    this.lastWithSchema = message?.schema ? message : this.lastWithSchema;
  }

  private report(change: Partial<LiveChannelStatusEvent>, message?: unknown): void {
    this.status = { ...this.status, ...change, timestamp: Date.now() };
    this.events.next({ ...this.status, message });
  }

  private close(): void {
    if (channels.get(this.id) === this) {
      channels.delete(this.id);
      this.socket?.close();
    }
  }
}

function getStream<T>(address: LiveChannelAddress): Observable<LiveChannelEvent<T>> {
  const id = `${address.scope}/${address.stream}/${address.path}`;
  if (!isValidLiveChannelAddress(address)) {
    const error = 'invalid channel address';
    return of({ type: LiveChannelEventType.Status, id, timestamp: Date.now(), state: State.Invalid, error });
  }
  const channel = channels.get(id) ?? new Channel(id, address.data);
  channels.set(id, channel);
  return channel.listen();
}

const missing = () => new Error('Of Grafana Live, the workbench has only getStream.');

export const liveSrv: GrafanaLiveSrv = {
  getStream,
  getConnectionState: () => of(true),
  getDataStream: () => throwError(missing),
  getPresence: () => Promise.reject(missing()),
  publish: () => Promise.reject(missing()),
};
