// MQTT.js, loaded when a broker is first asked for.
import mqtt from 'mqtt';

/** `code` and `reason` are those of the WebSocket that closed. */
type OnState = (state: 'connected' | 'denied' | 'closed', code: number, reason: string) => void;
type OnMessage = (topic: string, payload: string, isRetained: boolean) => void;

interface Client {
  /** False if it was not sent. It never will be. */
  publish(topic: string, payload: string): boolean;
  end(): void;
}

/** A wrong user name or password, and no permission. */
const DENIALS = [4, 5];
const LONGEST_PAYLOAD = 1024;

export function connectBroker(url: string, user: string, password: string, onState: OnState, onMessage: OnMessage): Client {
  let hasEnded = false;
  const client = mqtt.connect(url, {
    ...(user ? { username: user, password } : {}),
    // With a clean session, QoS 0 and no queue, nothing keeps a command for later.
    clean: true,
    queueQoSZero: false,
    reconnectPeriod: 2000,
    reconnectOnConnackError: true,
    connectTimeout: 8000,
    keepalive: 20,
    // The library's other timer needs a worker from a blob, which the page's policy bars.
    timerVariant: 'native',
    createWebsocket(_, protocols) {
      const socket = new WebSocket(url, protocols);
      // The library closes a socket whose broker has gone silent, and the code then says nothing of the other end.
      let isGivenUp = false;
      socket.close = (): void => {
        isGivenUp ||= socket.readyState <= WebSocket.OPEN;
        WebSocket.prototype.close.call(socket);
      };
      socket.addEventListener('close', ({ code, reason }) => hasEnded || onState('closed', isGivenUp ? 0 : code, reason));
      return socket;
    },
  });
  const end = (): void => {
    hasEnded = true;
    client.end(true);
  };
  client.on('connect', () => {
    if (hasEnded) return;
    client.subscribe('#');
    onState('connected', 0, '');
  });
  // A connection that has gone silent is given up long before its socket closes.
  client.on('offline', () => hasEnded || onState('closed', 0, ''));
  client.on('error', (error) => {
    if (hasEnded || !('code' in error) || !DENIALS.includes(Number(error.code))) return;
    end();
    onState('denied', 0, '');
  });
  client.on('message', (topic, payload, { retain }) => hasEnded || onMessage(topic, new TextDecoder().decode(payload.subarray(0, LONGEST_PAYLOAD)), retain));
  return {
    publish(topic, payload) {
      const canSend = client.connected && !/[#+\0]/.test(topic);
      if (canSend) client.publish(topic, payload, { qos: 0, retain: false });
      return canSend;
    },
    end,
  };
}
