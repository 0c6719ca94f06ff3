//! A package for Home Assistant's Modbus and Template integrations.
//!
//! Unless it is asked for a recent release, it keeps to the keys that every one since 2024.3 takes.

mod classes;
mod entities;
mod jinja;
mod yaml;

use entities::Entities;
use scenarist_link::{Carrier, Parity};
use scenarist_text::{Explain, Message, ids};
use yaml::{Map, Yaml};

use crate::{ExportError, Format, Options, Place, Warning, point::one_line, station::Station};

/// Home Assistant warns of any shorter one.
const SHORTEST_SCAN_SECONDS: usize = 5;
/// Each entity is a request of its own. This many take about half of a line at 9600 baud.
const REQUESTS_IN_A_SECOND: usize = 10;
/// Longer than a module stands still for a save. A dead one holds the others up for this long at each request.
const TIMEOUT_SECONDS: u8 = 2;

pub fn write(
    stations: &[Station],
    warnings: &[Warning],
    title: &str,
    options: &Options,
) -> Result<String, ExportError> {
    let (mut package, mut templates, mut names) = (Map::default(), Map::default(), Vec::new());
    for (index, line) in lines(stations).iter().enumerate() {
        let hub_name = if index == 0 { "scenarist".to_owned() } else { format!("scenarist_{}", index + 1) };
        let mut hub = connection(&hub_name, line)?;
        let requests: usize = line.iter().map(|station| station.points.len()).sum();
        let scan_seconds = requests.div_ceil(REQUESTS_IN_A_SECOND).max(SHORTEST_SCAN_SECONDS) as u32;
        for station in line {
            let mut entities = Entities {
                station,
                hub_name: &hub_name,
                scan_seconds,
                options,
                hub: &mut hub,
                templates: &mut templates,
                names: &mut names,
            };
            station.points.iter().for_each(|point| entities.add(point));
        }
        package.add("modbus", hub);
    }
    let sections = templates.apart();
    if !sections.is_empty() {
        package = package.with("template", Yaml::List(sections));
    }
    let language = options.language;
    let mut text = comment(Some(Message::of(ids::EXPORT_HEADING).with("title", title).text(language)));
    text += &comment(Format::HomeAssistant.description().hint(language));
    package.write("", &mut text);
    // The warnings stay with the file, for whoever opens it later.
    for message in warnings.iter().map(Warning::message) {
        text += &format!("\n{}{}", comment(Some(message.text(language))), comment(message.hint(language)));
    }
    Ok(text)
}

/// The stations that share each connection.
fn lines<'a>(stations: &'a [Station<'a>]) -> Vec<Vec<&'a Station<'a>>> {
    let mut lines: Vec<Vec<&Station>> = Vec::new();
    for station in stations {
        match lines.iter_mut().find(|line| line[0].place == station.place) {
            Some(line) => line.push(station),
            None => lines.push(vec![station]),
        }
    }
    lines
}

fn connection(name: &str, line: &[&Station]) -> Result<Map, ExportError> {
    let (hub, first) = (Map::default().text("name", name), line[0]);
    let port = match &first.place {
        Some(Place::Network(endpoint)) => {
            let hub = hub.text("type", if endpoint.carrier == Carrier::Rtu { "rtuovertcp" } else { "tcp" });
            let hub = hub.text("host", endpoint.host_name()).number("port", endpoint.port);
            return Ok(hub.number("timeout", TIMEOUT_SECONDS));
        }
        Some(Place::Serial(path)) => path,
        None => Place::USUAL_PORT,
    };
    let (baud, format) = (first.bus.baud, first.bus.format);
    if let Some(other) = line.iter().find(|it| (it.bus.baud, it.bus.format) != (baud, format)) {
        return Err(ExportError::ExportMixedLine { first: first.name.clone(), second: other.name.clone() });
    }
    let parity = match format.parity {
        Parity::Even => "E",
        Parity::Odd => "O",
        Parity::None | Parity::Marked => "N",
    };
    let hub = hub.text("type", "serial").text("port", port).text("method", "rtu").number("baudrate", baud);
    let hub = hub.number("bytesize", 8).text("parity", parity).number("stopbits", format.stop_bits);
    Ok(hub.number("timeout", TIMEOUT_SECONDS))
}

fn comment(text: Option<String>) -> String {
    text.map(|text| format!("# {}\n", one_line(&text))).unwrap_or_default()
}
