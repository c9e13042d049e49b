const PATIENCE_MS = 4000;

/** Wait for the service worker, so that the model passes through it and is downloaded only once. */
export async function prepareOffline(): Promise<void> {
  const workers = navigator.serviceWorker as ServiceWorkerContainer | undefined;
  const registration = await workers?.register("service-worker.js").catch(() => undefined);
  if (!workers || !registration || registration.active) return;
  await new Promise((resolve) => {
    workers.addEventListener("controllerchange", resolve);
    setTimeout(resolve, PATIENCE_MS);
  });
}
