// A hidden tab's timers fire once a second, but a worker's keep their pace.
self.onmessage = ({ data: [id, milliseconds] }: MessageEvent<[number, number]>): void => {
  setTimeout(() => self.postMessage(id), milliseconds);
};
