const watchers = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `react` when the signal aborts, and returns the function that takes that back. A signal gets one listener
 * however many calls share it, since Node warns of a leak at the eleventh.
 */
export function onAbort(signal: AbortSignal | undefined, react: () => void): () => void {
  if (!signal) return () => {};
  const reactions = watchers.get(signal) ?? new Set();
  if (!watchers.has(signal)) {
    watchers.set(signal, reactions);
    signal.addEventListener('abort', () => {
      for (const reaction of reactions) reaction();
    });
  }
  reactions.add(react);
  return () => void reactions.delete(react);
}
