// The service worker keeps the page for when there is no network. It never keeps an exam.
const CACHE = "hfscope-page";
const SCRIPTS = [
  "main", "page", "api", "outbox", "record/record", "record/form", "record/live", "record/patch",
  "record/microphone", "record/collector", "review/list", "review/exam", "review/plots",
];
const FILES = [
  "/", "/words/en", "/words/zh_CN", "/pages/style.css", "/pages/manifest.json", "/pages/icon.svg",
  ...SCRIPTS.map((name) => `/pages/${name}.js`),
];
const PATIENCE_MS = 3000;

self.addEventListener("install", (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)).then(() => skipWaiting()));
});
self.addEventListener("activate", (event) => event.waitUntil(clients.claim()));
self.addEventListener("fetch", (event) => {
  const path = new URL(event.request.url).pathname;
  if (event.request.method === "GET" && FILES.includes(path)) event.respondWith(newest(path));
});

async function newest(path) {
  const cache = await caches.open(CACHE);
  const fresh = await fetch(path, { signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => null);
  if (fresh?.ok) await cache.put(path, fresh).catch(() => {});
  return (await cache.match(path)) ?? fetch(path);
}
