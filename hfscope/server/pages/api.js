// Requests to the server, with the login's token.
import { language, words } from "./page.js";

export const login = () => JSON.parse(localStorage.login ?? "null");

export function setLogin(value) {
  localStorage.login = JSON.stringify(value);
  dispatchEvent(new Event("login"));
}

// Throws an Error for people to read, whose `status` is 0 when the server did not answer.
export async function ask(path, { query = {}, body, signal } = {}) {
  const token = login()?.token;
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  if (body && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const url = `/api/${path}?${new URLSearchParams({ language, ...query })}`;
  let answer, content;
  try {
    answer = await fetch(url, { method: body ? "POST" : "GET", headers, body, signal });
    const json = answer.status !== 204 && answer.headers.get("Content-Type")?.includes("json");
    content = await (json ? answer.json() : answer.blob());
  } catch {
    throw Object.assign(new Error(words.offline), { status: 0 });
  }
  if (answer.ok) return content;
  if (answer.status === 401 && token && token === login()?.token) setLogin(null);
  throw Object.assign(new Error(content.detail ?? words.offline), { status: answer.status });
}

export const examPath = (id, part) => `exams/${encodeURIComponent(id)}/${part}`;
export const examLink = (id) => `#exam/${encodeURIComponent(id)}`;
