// Server-sent events, read through fetch because EventSource cannot send a token.

import { ApiError, call } from "./api.js";

const RETRY_MILLISECONDS = 1500;

// The server repeats itself every five seconds, and waits a few more for a frozen node.
const LONGEST_SILENCE_MILLISECONDS = 25_000;

/**
 * Yields each event as its name and its data. The event `error` is thrown.
 * @param {string} path
 * @param {RequestInit} init
 */
export async function* readEvents(path, init) {
  const response = await call(path, { ...init, headers: { Accept: "text/event-stream" } });
  const body = /** @type {ReadableStream<Uint8Array>} */ (response.body);
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (pending + chunk.value).split("\n\n");
    pending = blocks.pop() ?? "";
    yield* blocks.map(parse);
  }
}

/**
 * Follows a stream until `hear` returns true or the signal is set, and opens it again whenever it breaks.
 * @param {string} path
 * @param {AbortSignal} signal
 * @param {(name: string, data: any) => boolean} hear A break is told as the event `trouble`, like the server's own.
 * @throws {ApiError} The server refuses the stream for good.
 */
export async function follow(path, signal, hear) {
  while (!signal.aborted) {
    try {
      if (await listen(path, signal, hear)) {
        return;
      }
    } catch (error) {
      if (error instanceof ApiError && !error.mayPass) {
        throw error;
      }
      if (!signal.aborted && !document.hidden) {
        hear("trouble", { detail: error instanceof ApiError ? error.message : "The server does not answer." });
      }
    }
    await (document.hidden ? whenShown() : new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS)));
  }
}

/**
 * A hidden tab hangs up, as a browser has only six connections to a server for all its tabs.
 * @param {string} path
 * @param {AbortSignal} signal
 * @param {(name: string, data: any) => boolean} hear
 */
async function listen(path, signal, hear) {
  const connection = new AbortController();
  const hangUp = () => connection.abort();
  signal.addEventListener("abort", hangUp, { signal: connection.signal });
  document.addEventListener("visibilitychange", () => document.hidden && hangUp(), { signal: connection.signal });
  let watchdog = setTimeout(hangUp, LONGEST_SILENCE_MILLISECONDS);
  try {
    for await (const { name, data } of readEvents(path, { signal: connection.signal })) {
      clearTimeout(watchdog);
      watchdog = setTimeout(hangUp, LONGEST_SILENCE_MILLISECONDS);
      if (hear(name, JSON.parse(data))) {
        return true;
      }
      if (document.hidden) {
        break;
      }
    }
    return false;
  } finally {
    clearTimeout(watchdog);
    hangUp();
  }
}

function whenShown() {
  return new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
}

/** @param {string} block */
function parse(block) {
  const lines = block.split("\n");
  /** @param {string} field */
  const valuesOf = (field) => lines.filter((line) => line.startsWith(field)).map((line) => line.slice(field.length));
  const event = { name: valuesOf("event: ")[0], data: valuesOf("data: ").join("\n") };
  if (event.name === "error") {
    throw new ApiError(JSON.parse(event.data));
  }
  return event;
}
