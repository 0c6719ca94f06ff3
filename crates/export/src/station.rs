//! The modules of an export, each with the address and the place at which the other system finds it.

use scenarist_catalog::{Dialect, stored::name_hash};
use scenarist_link::{Carrier, Endpoint, Settings};
use scenarist_project::{Building, BuiltModule};

use crate::{ExportError, Options, Place, Point, point::one_line, points};

pub struct Station<'a> {
    pub module: &'a BuiltModule,
    pub name: String,
    pub bus: Settings,
    /// `None` for a serial port that nobody has named.
    pub place: Option<Place>,
    /// Tells it from the others, whatever their names and order. It is its unit, unless another has that too.
    pub number: u32,
    pub points: Vec<Point>,
}

impl Station<'_> {
    /// What the other system calls a point.
    pub fn name_of(&self, point: &Point) -> String {
        if self.name.is_empty() { point.name.clone() } else { format!("{}: {}", self.name, point.name) }
    }

    /// It is reached through its own Ethernet port, and not on RS-485.
    pub fn is_on_ethernet(&self) -> bool {
        let is_tcp = matches!(self.place, Some(Place::Network(it)) if it.carrier == Carrier::Tcp);
        is_tcp && self.module.analysis.model().has_ethernet()
    }
}

pub fn chosen<'a>(building: &'a Building, options: &Options) -> impl Iterator<Item = &'a BuiltModule> {
    let only = options.only;
    building.modules.iter().filter(move |module| only.is_none_or(|only| only == module.id))
}

pub fn speaks_modbus(module: &BuiltModule) -> bool {
    module.analysis.model().bus.dialect == Dialect::Standard
}

/// Those that offer anything. There is at least one.
pub fn stations<'a>(building: &'a Building, options: &Options) -> Result<Vec<Station<'a>>, ExportError> {
    if let Some(Place::Network(endpoint)) = options.place
        && !matches!(endpoint.carrier, Carrier::Tcp | Carrier::Rtu)
    {
        return Err(ExportError::ExportNotModbus { endpoint: endpoint.into() });
    }
    // A master with errors hides which outputs it drives, and that it is one.
    if let Some((module, _)) = building.misfits().next() {
        return Err(ExportError::ExportHasErrors { module: one_line(module.name()) });
    }
    let mut stations: Vec<Station> = Vec::new();
    for module in chosen(building, options) {
        let name = one_line(module.name());
        if module.compiled().program.is_none() {
            return Err(ExportError::ExportHasErrors { module: name });
        } else if !module.analysis.pins().is_empty() {
            return Err(ExportError::ExportNotPinned { module: name });
        }
        let points = points(building, module, options.language);
        if points.is_empty() || !speaks_modbus(module) {
            continue;
        }
        let bus = bus_of(building, module);
        let place = options.place.clone().or(bus.via.map(|via| Place::Network(for_modbus(via))));
        if let Some(first) = stations.iter().find(|it| (it.bus.unit, &it.place) == (bus.unit, &place)) {
            return Err(ExportError::ExportSameUnit {
                first: first.name.clone(),
                second: name,
                unit: bus.unit,
            });
        }
        stations.push(Station { module, name, bus, place, number: number_of(building, bus), points });
    }
    if stations.is_empty() { Err(ExportError::ExportIsEmpty) } else { Ok(stations) }
}

/// One with no address is taken to be where it is simulated, on the same line as the rest.
fn bus_of(building: &Building, module: &BuiltModule) -> Settings {
    let mut known = building.modules.iter().filter_map(|other| other.entry.bus);
    let line = known.find(|bus| bus.via.is_none()).unwrap_or_default();
    module.entry.bus.unwrap_or(Settings { unit: module.unit, ..line })
}

/// A module that answers GET requests also has Modbus TCP, at the usual port.
fn for_modbus(via: Endpoint) -> Endpoint {
    let mut endpoint = via;
    if via.carrier == Carrier::Http {
        (endpoint.carrier, endpoint.port) = (Carrier::Tcp, 502);
    }
    endpoint
}

fn number_of(building: &Building, bus: Settings) -> u32 {
    let namesakes =
        building.modules.iter().filter(|it| it.entry.bus.is_some_and(|other| other.unit == bus.unit));
    let line =
        bus.via.filter(|_| namesakes.count() > 1).map_or(0, |via| name_hash(&via.address()) % 999_999 + 1);
    line * 1000 + u32::from(bus.unit)
}
