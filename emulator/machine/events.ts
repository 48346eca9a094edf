/**
 * The machine executes and everything else observes. Any folder may define a kind of event:
 *
 *     export const COPY_DONE = new EventKind<CopyDone>();
 *     machine.events.on(COPY_DONE, (event) => ...);
 *
 * Hot code keeps its `channel` and tests `isObserved` before it builds an event. Listeners run synchronously, so a
 * debugger holds the whole machine still by not returning.
 */
export class EventKind<Event> {
  private static count = 0;
  readonly index = EventKind.count++;

  createChannel(): Channel<Event> {
    return new Channel();
  }
}

export type Listener<Event> = (event: Event) => void;

export class Channel<Event> {
  isObserved = false;
  /** A lone listener is called with no loop around it. */
  emit: Listener<Event> = () => undefined;
  private listeners: readonly Listener<Event>[] = [];

  get listenerCount(): number {
    return this.listeners.length;
  }

  /** Returns a function that removes the listener. */
  listen(listener: Listener<Event>): () => void {
    this.setListeners([...this.listeners, listener]);
    return () => this.setListeners(this.listeners.filter((other) => other !== listener));
  }

  private setListeners(listeners: readonly Listener<Event>[]): void {
    this.listeners = listeners;
    this.isObserved = listeners.length > 0;
    this.emit = listeners.length === 1 ? listeners[0] : (event) => listeners.forEach((listener) => listener(event));
  }
}

export class EventStream {
  private readonly channels: unknown[] = [];

  channel<Event>(kind: EventKind<Event>): Channel<Event> {
    return (this.channels[kind.index] ??= kind.createChannel()) as Channel<Event>;
  }

  on<Event>(kind: EventKind<Event>, listener: Listener<Event>): () => void {
    return this.channel(kind).listen(listener);
  }

  emit<Event>(kind: EventKind<Event>, event: Event): void {
    this.channel(kind).emit(event);
  }
}
