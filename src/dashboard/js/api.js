// Calls the server. The token is kept for this origin alone, whereas a cookie would go to every port of the host.

const TOKEN_KEY = "actorportfolio-token";

/** Fired on the window when the server does not take the token. */
export const TOKEN_REFUSED = "token-refused";

/** One of the server's problems, or status 0 if it does not answer. */
export class ApiError extends Error {
  /** @param {{status: number, detail: string, warnings?: string[]}} problem */
  constructor(problem) {
    super(problem.detail);
    this.status = problem.status;
    this.warnings = problem.warnings ?? [];
  }

  /** Whether trying again may help. */
  get mayPass() {
    return this.status === 0 || this.status === 429 || this.status > 500;
  }
}

export function hasToken() {
  return localStorage.getItem(TOKEN_KEY) !== null;
}

/** @param {string?} token */
export function keepToken(token) {
  if (token === null) {
    localStorage.removeItem(TOKEN_KEY);
  } else {
    // No token has other letters, and no header could carry them.
    localStorage.setItem(TOKEN_KEY, token.trim().replace(/[^!-~]/g, "?"));
  }
}

/**
 * @param {string} path Without a leading slash, so that a proxy may serve the dashboard under any folder.
 * @param {RequestInit} init
 * @throws {ApiError}
 */
export async function call(path, init = {}) {
  const headers = { ...init.headers, Authorization: `Bearer ${localStorage.getItem(TOKEN_KEY)}` };
  const response = await fetch(path, { ...init, headers }).catch((error) => {
    throw init.signal?.aborted ? error : unanswered(init);
  });
  if (response.ok) {
    return response;
  }

  if (response.status === 401) {
    window.dispatchEvent(new Event(TOKEN_REFUSED));
  }
  const isProblem = response.headers.get("Content-Type") === "application/problem+json";
  const detail = `The answer was ${response.status}, perhaps from a proxy.`;
  throw new ApiError(isProblem ? await response.json() : { status: response.status, detail });
}

/**
 * @param {string} path
 * @param {RequestInit} init
 */
export async function callJson(path, init = {}) {
  return (await call(path, init)).json();
}

/** @param {string} id */
export function experimentPath(id) {
  return `api/v1/experiments/${encodeURIComponent(id)}`;
}

/**
 * Spares the upload of what the server would refuse.
 * @param {FormData} form
 * @param {import("./types.js").Server} server
 */
export function checkSize(form, server) {
  const sizes = [...form.values()].map((value) => (value instanceof File ? value.size : value.length));
  if (sizes.reduce((sum, size) => sum + size, 0) > server.maxUploadBytes) {
    const detail = `The files are over this server's limit of ${server.maxUploadBytes / 1e6} MB. `
      + "Send fewer assets or dates, or start it with a higher --max-upload.";
    throw new ApiError({ status: 413, detail });
  }
}

/** @param {RequestInit} init */
function unanswered(init) {
  // A browser refuses to send a file that has changed since it was chosen, and does not say so.
  const ofFiles = init.body ? " Or a file has changed since you added it; then add it again." : "";
  return new ApiError({ status: 0, detail: `The server does not answer.${ofFiles}` });
}
