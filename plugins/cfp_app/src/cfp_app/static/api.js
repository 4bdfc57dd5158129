// Asking the server.

import { locale, said, t } from "./words.js";

/** The server's refusal with its HTTP status, or without one its silence. */
export class Refusal extends Error {
  constructor(problems, status) {
    super(problems.map(said).join("\n"));
    this.problems = problems;
    this.isOffline = !status;
    // 422 is for the state of the study or the disk, which may pass.
    this.isFinal = !this.isOffline && status !== 422;
  }
}

export const newId = () => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);

export const address = (path, query = {}) =>
  `/api/${path}?${new URLSearchParams({ lang: locale.lang, ...query })}`;

export const get = (path, query) => request(address(path, query));

/** `body` is a file, or data to be sent as JSON. */
export function post(path, query, body = {}) {
  if (body instanceof File) return request(address(path, query), { method: "POST", body });
  const text = JSON.stringify(body);
  // A browser finishes a small request even after its tab is closed.
  return request(address(path, query), {
    method: "POST",
    body: text,
    keepalive: text.length < 10000,
  });
}

async function request(url, options) {
  const response = await fetch(url, options).catch(() => null);
  // A server that was started again has another token, so it refuses this tab's cookie.
  const answer = response?.status !== 403 && (await response?.json().catch(() => null));
  if (!answer) throw new Refusal([{ message: t("shell.no_answer") }]);
  if (!response.ok) throw new Refusal(answer.problems, response.status);
  return answer;
}

/** Runs `work(job)`, which passes `job` to the server, and reports how far it has come. */
export async function withProgress(work, report) {
  const job = newId();
  const ask = () =>
    get("progress", { of: job }).then(
      ({ share }) => share && report(share),
      () => {},
    );
  const timer = setInterval(ask, 400);
  try {
    return await work(job);
  } finally {
    clearInterval(timer);
  }
}
