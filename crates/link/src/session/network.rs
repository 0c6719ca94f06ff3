//! An Ethernet module's address, allowed clients and logins, and keeping the user from being locked out.

use std::net::Ipv4Addr;

use scenarist_catalog::{Contents, Register, Role};
use scenarist_text::{Explain, Message, ids};
use serde::Serialize;

use super::{Session, address::RESTART};
use crate::{Cancel, Carrier, Endpoint, LinkError, Port, Settings, building::Building};

/// Each of a login's registers is taken to hold one character. The module's own form allows this many.
const LONGEST_LOGIN: usize = 32;
const LOGIN_WORDS: usize = 37;

#[derive(Clone, Debug, PartialEq)]
pub struct NetworkSettings {
    /// `0.0.0.0` asks a DHCP server.
    pub address: Ipv4Addr,
    pub mask: Ipv4Addr,
    pub gateway: Ipv4Addr,
    /// Who may use Modbus TCP. `0.0.0.0` is nobody, and an address that ends in 255 is its whole network.
    pub clients: Vec<Ipv4Addr>,
    pub is_bus_master: bool,
}

/// How a change may put the module out of reach.
#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Lockout {
    MovesTo { address: String },
    TakesDhcp,
    ChangesRoute,
    GatewayIsOutside,
    AllowsNobody,
    AllowsNoNeighbour,
    DropsClients { clients: Vec<String> },
}

impl Explain for Lockout {}

impl NetworkSettings {
    /// An empty field is `0.0.0.0`. A Russian keyboard's number pad types commas.
    pub fn parse_address(text: &str) -> Result<Ipv4Addr, LinkError> {
        let parts = text.split(['.', ',']).map(|part| part.trim().parse().ok()).collect::<Option<Vec<u8>>>();
        match parts.as_deref() {
            _ if text.trim().is_empty() => Ok(Ipv4Addr::UNSPECIFIED),
            Some(&[a, b, c, d]) => Ok(Ipv4Addr::new(a, b, c, d)),
            _ => Err(LinkError::NotAnIpAddress { text: text.to_owned() }),
        }
    }

    pub fn uses_dhcp(&self) -> bool {
        self.address.is_unspecified()
    }

    pub fn check(&self) -> Result<(), LinkError> {
        let (mask, host) = (self.mask.to_bits(), (self.address & !self.mask).to_bits());
        match self.address.octets()[0] {
            _ if self.uses_dhcp() => Ok(()),
            _ if mask.leading_ones() != mask.count_ones() || !(1..=30).contains(&mask.count_ones()) => {
                Err(LinkError::BadMask)
            }
            0 | 127 | 224.. => Err(LinkError::NotAHostAddress),
            _ if host == 0 || host == !mask => Err(LinkError::NotAHostAddress),
            _ => Ok(()),
        }
    }

    /// An address that was left empty must not pass for a wish for DHCP.
    pub fn check_as_typed(&self, wants_dhcp: bool) -> Result<(), LinkError> {
        if self.uses_dhcp() && !wants_dhcp { Err(LinkError::NotAHostAddress) } else { self.check() }
    }

    /// What the user has to accept before this replaces `old`. Nothing, if the module does not restart for it.
    pub fn warnings(&self, old: &Self) -> Vec<Message> {
        if self.words() == old.words() {
            return Vec::new();
        }
        let mut warnings: Vec<_> = self.lockouts(old).iter().map(Explain::message).collect();
        warnings.push(Message::of(ids::NETWORK_RESTARTS));
        warnings
    }

    fn allowed(&self) -> impl Iterator<Item = Ipv4Addr> {
        self.clients.iter().copied().filter(|client| !client.is_unspecified())
    }

    fn allows(&self, client: Ipv4Addr) -> bool {
        self.allowed().any(|allowed| allowed == client || allowed.to_bits() == client.to_bits() | 0xFF)
    }

    fn is_neighbour(&self, other: Ipv4Addr) -> bool {
        self.uses_dhcp() || other & self.mask == self.address & self.mask
    }

    /// The page cannot learn its computer's address, so any client that loses its access may be the user.
    pub fn lockouts(&self, old: &Self) -> Vec<Lockout> {
        let clients: Vec<_> = old.allowed().filter(|&it| !self.allows(it)).map(|it| it.to_string()).collect();
        let (moves, is_fixed) = (self.address != old.address, !self.uses_dhcp());
        let found = [
            (moves && is_fixed, Lockout::MovesTo { address: self.address.to_string() }),
            (moves && !is_fixed, Lockout::TakesDhcp),
            (is_fixed && (self.mask, self.gateway) != (old.mask, old.gateway), Lockout::ChangesRoute),
            (!self.gateway.is_unspecified() && !self.is_neighbour(self.gateway), Lockout::GatewayIsOutside),
            (self.allowed().next().is_none(), Lockout::AllowsNobody),
            (
                self.allowed().next().is_some() && !self.allowed().any(|it| self.is_neighbour(it)),
                Lockout::AllowsNoNeighbour,
            ),
            (!clients.is_empty(), Lockout::DropsClients { clients }),
        ];
        found.into_iter().filter_map(|(applies, lockout)| applies.then_some(lockout)).collect()
    }

    /// The first number of an address is the low byte of its first register.
    fn words(&self) -> Vec<i16> {
        let addresses =
            [self.address, self.mask, self.gateway].into_iter().chain(self.clients.iter().copied());
        let halves = |[a, b, c, d]: [u8; 4]| [i16::from_le_bytes([a, b]), i16::from_le_bytes([c, d])];
        addresses.flat_map(|address| halves(address.octets())).collect()
    }
}

impl<P: Port> Session<P> {
    pub(super) fn is_on_own_ethernet(&self) -> bool {
        let port = self.master.settings();
        port.via.is_some() && !port.is_over(Carrier::Rtu) && self.module.model.has_ethernet()
    }

    pub(super) fn is_behind_gateway(&self) -> bool {
        self.master.settings().via.is_some() && !self.is_on_own_ethernet()
    }

    /// An upload restarts the module half-way, so it must change nothing that the connection depends on. Takes such
    /// settings out, and names those that differ.
    pub(super) async fn spare_connection(
        &mut self,
        target: &mut Contents,
    ) -> Result<Vec<Register>, LinkError> {
        let is_needed = |role: Role| match role {
            Role::Address => false,
            _ if self.is_behind_gateway() => role.is_of_port(),
            _ => self.is_on_own_ethernet() && role == Role::Network,
        };
        let registers = &self.module.model.registers;
        let mut needed = target.settings.clone();
        needed.retain(|&register, _| registers.locate(register).is_some_and(|at| is_needed(at.role)));
        target.settings.retain(|register, _| !needed.contains_key(register));
        let present = self.read_settings(needed.keys().copied().collect()).await?;
        Ok(needed
            .into_iter()
            .filter(|(register, value)| present.get(register) != Some(value))
            .map(|(it, _)| it)
            .collect())
    }

    pub async fn read_network(&mut self) -> Result<NetworkSettings, LinkError> {
        let count = self.module.model.registers.with_role(Role::Network).len();
        let words = self.master.read(self.nth(Role::Network, 0)?, count as u16).await?;
        let bytes: Vec<u8> = words.into_iter().flat_map(i16::to_le_bytes).collect();
        let addresses: Vec<Ipv4Addr> =
            bytes.as_chunks().0.iter().map(|&octets: &[u8; 4]| octets.into()).collect();
        let (&[address, mask, gateway], clients) =
            addresses.split_first_chunk().ok_or(LinkError::NotOnThisModel)?;
        let is_bus_master =
            self.is_master_paused() || self.master.holds(self.nth(Role::BusMaster, 0)?, &[1]).await?;
        Ok(NetworkSettings { address, mask, gateway, clients: clients.to_vec(), is_bus_master })
    }

    /// Restarts the module at once, or the next upload would be the one to lose it. False if it is no longer in reach.
    pub async fn write_network(&mut self, new: &NetworkSettings) -> Result<bool, LinkError> {
        new.check()?;
        self.check_module().await?;
        let (old, model, here) = (self.read_network().await?, self.module.model, self.master.settings());
        let was_cut = self.pending_port().await?.is_some_and(|next| next.via != here.via);
        let restarts = new.words() != old.words() || was_cut;
        if restarts && !was_cut && self.unfinished().is_some() {
            return Err(LinkError::FinishUploadFirst);
        }
        // Half an address is one that nobody chose.
        (self.master.cancel, self.known) = (Cancel::default(), None);
        if new.is_bus_master != old.is_bus_master {
            self.master.set(self.nth(Role::BusMaster, 0)?, &[new.is_bus_master.into()]).await?;
            self.note(|record| record.master_paused = false).await?;
        }
        if !restarts {
            return self.save().await.map(|()| true);
        }
        let differs = new.address != old.address;
        // After a cut, `old` is not the address that it is at. Any other one may be.
        let leaves = self.is_on_own_ethernet() && differs != was_cut;
        if let Some(via) = here.via.filter(|_| self.is_on_own_ethernet() && differs) {
            let via = Endpoint::new(via.carrier, &format!("{}:{}", new.address, via.port))?;
            self.note_move(Settings { via: Some(via), ..here }).await?;
        }
        self.master.set(self.nth(Role::Network, 0)?, &new.words()).await?;
        let building = Building::secure(&mut self.master, model, false).await?;
        self.save().await?;
        let is_in_reach = if leaves {
            self.master.write_once(RESTART, &[1]).await.map(|_| false)?
        } else {
            match self.master.restart(model).await {
                Err(LinkError::NotBack) if self.is_on_own_ethernet() => false,
                Err(error) => return Err(error),
                Ok(()) => building.put_right(&mut self.master).await.map(|()| true)?,
            }
        };
        self.forget_moves().await;
        Ok(is_in_reach)
    }

    /// The first register of a login, and that of its password.
    fn login_registers(&self, index: usize) -> Result<[Register; 2], LinkError> {
        Ok([self.nth(Role::Login, index * LOGIN_WORDS)?, self.nth(Role::Password, index * LOGIN_WORDS)?])
    }

    /// `None` if it is not stored as one character a register. A password is never read for showing.
    pub async fn read_login(&mut self, index: usize) -> Result<Option<String>, LinkError> {
        let words = self.master.read(self.login_registers(index)?[0], LOGIN_WORDS as u16).await?;
        let characters = words.into_iter().take_while(|&word| word != 0);
        Ok(characters.map(|word| u8::try_from(word).ok().map(char::from).filter(is_printable)).collect())
    }

    pub async fn write_login(&mut self, index: usize, login: &str, password: &str) -> Result<(), LinkError> {
        check_login(login, password)?;
        self.check_module().await?;
        // The manual says only "ASCII", so the first login has to show that the layout is the assumed one.
        self.read_login(0).await?.ok_or(LinkError::LoginsStoredOtherwise)?;
        self.master.cancel = Cancel::default();
        for (first, text) in self.login_registers(index)?.into_iter().zip([login, password]) {
            let words: Vec<i16> =
                text.bytes().map(i16::from).chain(std::iter::repeat(0)).take(LOGIN_WORDS).collect();
            self.master.set(first, &words).await?;
        }
        self.save().await
    }

    pub async fn reset_logins(&mut self) -> Result<(), LinkError> {
        self.check_module().await?;
        self.command(self.nth(Role::ResetLogins, 0)?, 1).await?;
        self.save().await
    }
}

pub fn check_login(login: &str, password: &str) -> Result<(), LinkError> {
    let is_sound =
        |text: &str| (1..=LONGEST_LOGIN).contains(&text.len()) && text.chars().all(|c| is_printable(&c));
    (is_sound(login) && is_sound(password))
        .then_some(())
        .ok_or(LinkError::BadLogin { longest: LONGEST_LOGIN })
}

fn is_printable(c: &char) -> bool {
    matches!(c, ' '..='~')
}
