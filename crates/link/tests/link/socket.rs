//! A network with a virtual module on it, and a hook for spoiling what passes.

use std::{rc::Rc, time::Duration};

use futures::executor::block_on;
use scenarist_link::{
    Carrier, Endpoint, LinkError, Master, Remote, Session, Settings, Socket, Store, identify,
};
use scenarist_sim::{Machine, Slave};

use crate::bus::Pieces;

/// Takes the module's own reply, and decides what comes back. An empty piece ends the connection.
type Wire = Box<dyn FnMut(Vec<u8>) -> Pieces>;
pub type Link = Session<Remote<Net>>;

pub struct Net {
    pub slave: Slave,
    pub wire: Wire,
    pub requests: Vec<Vec<u8>>,
    pub connections: usize,
    /// The network is down once this many requests have been sent.
    pub down_after: usize,
    /// Runs after each request.
    pub check: Box<dyn FnMut(&Machine)>,
    /// With how often the module had restarted. It forgets a connection at its next restart, and says nothing.
    open: Option<(Endpoint, u32)>,
    now_ms: u64,
    in_flight: Pieces,
}

pub fn endpoint(carrier: Carrier) -> Endpoint {
    Endpoint::new(carrier, "module.test:8000").expect("an endpoint")
}

pub fn master(machine: Machine, carrier: Carrier) -> Master<Remote<Net>> {
    let settings = Settings { unit: machine.unit(), via: Some(endpoint(carrier)), ..Settings::default() };
    let net = Net {
        slave: Slave::new(machine),
        wire: Box::new(move |reply| match carrier {
            Carrier::Http => vec![(5, reply), (5, Vec::new())],
            _ => Vec::from_iter((!reply.is_empty()).then_some((5, reply))),
        }),
        requests: Vec::new(),
        connections: 0,
        down_after: usize::MAX,
        check: Box::new(|_| {}),
        open: None,
        now_ms: 0,
        in_flight: Vec::new(),
    };
    Master::new(Remote::new(net, settings.via), settings)
}

pub fn connect(machine: Machine, carrier: Carrier, store: &Rc<dyn Store>) -> Link {
    let (model, mut master) = (machine.model(), master(machine, carrier));
    let module = block_on(identify(&mut master)).and_then(|identity| identity.settle(Some(model)));
    let opened = block_on(Session::open(master, module.expect("a model"), store.clone()));
    opened.map_err(|(error, _)| error).expect("a session")
}

impl Socket for Net {
    async fn open(&mut self, endpoint: Endpoint) -> Result<(), LinkError> {
        if self.requests.len() >= self.down_after {
            return Err(LinkError::ConnectionRefused { endpoint });
        }
        (self.open, self.connections) =
            (Some((endpoint, self.slave.machine.restarts())), self.connections + 1);
        Ok(())
    }

    fn close(&mut self) {
        (self.open, self.in_flight) = (None, Vec::new());
    }

    fn send(&mut self, bytes: &[u8]) {
        let (endpoint, restarts) = self.open.expect("a connection");
        let is_forgotten = restarts != self.slave.machine.restarts() && endpoint.carrier != Carrier::Rtu;
        if is_forgotten || self.requests.len() >= self.down_after {
            return;
        }
        self.requests.push(bytes.to_vec());
        let reply = match endpoint.carrier {
            Carrier::Tcp => self.slave.answer_tcp(bytes),
            Carrier::Rtu => self.slave.receive(bytes),
            _ => {
                let body = self
                    .slave
                    .answer_get(String::from_utf8_lossy(bytes).split(' ').nth(1).expect("a target"));
                let (status, body) = body.map_or_else(|status| (status, String::new()), |body| (200, body));
                format!("HTTP/1.0 {status} \r\n\r\n{body}").into_bytes()
            }
        };
        self.in_flight
            .extend((self.wire)(reply).into_iter().map(|(delay, piece)| (self.now_ms + delay, piece)));
        self.in_flight.sort_by_key(|&(due, _)| due);
    }

    async fn receive(&mut self, timeout: Duration) -> Result<Vec<u8>, LinkError> {
        let deadline = self.now_ms + timeout.as_micros().div_ceil(1000) as u64;
        let next =
            self.in_flight.first().is_some_and(|&(due, _)| due <= deadline).then(|| self.in_flight.remove(0));
        let due = next.as_ref().map_or(deadline, |&(due, _)| due);
        self.slave.machine.advance(due - std::mem::replace(&mut self.now_ms, due));
        (self.check)(&self.slave.machine);
        match next.zip(self.open) {
            Some(((_, piece), (endpoint, _))) if piece.is_empty() => {
                Err(LinkError::ConnectionLost { endpoint })
            }
            next => Ok(next.map(|((_, piece), _)| piece).unwrap_or_default()),
        }
    }

    fn now(&self) -> Duration {
        Duration::from_millis(self.now_ms)
    }
}
