// The service worker. The build puts SHELL, its name and files, above this text.
// Only the shell is kept: no answer of the API or the gateway ever comes from a cache.

self.addEventListener("install", (event) => {
  const filled = caches.open(SHELL.name).then((cache) => cache.addAll(SHELL.files));
  event.waitUntil(filled.then(() => self.skipWaiting()));
});

self.addEventListener("activate", (event) => {
  const drop = (names) => names.filter((it) => it !== SHELL.name).map((it) => caches.delete(it));
  const dropped = caches.keys().then((names) => Promise.all(drop(names)));
  event.waitUntil(dropped.then(() => self.clients.claim()));
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  const cached = (path) => caches.match(path, { ignoreVary: true });
  if (origin !== location.origin || request.method !== "GET") return;
  if (request.mode === "navigate") {
    event.respondWith(fetch(request).catch(() => cached("/")));
  } else if (SHELL.files.includes(pathname)) {
    event.respondWith(cached(pathname).then((kept) => kept ?? fetch(request)));
  }
});
