//! The virtual module against sections 8 and 9 of the Ethernet modules' manual.

use scenarist_catalog::{
    Space::{Coil, Discrete, Holding, Input},
    topic::{Topic, command_topic, module_topic, payload_word},
};
use scenarist_sim::{Machine, Slave};

fn module(id: &str) -> Slave {
    Slave::new(Machine::factory(scenarist_catalog::model(id).expect("a model")))
}

#[test]
fn the_manuals_get_examples() {
    let mut slave = module("drm88er");
    for input in [1, 2] {
        slave.machine.force(Input.at(input), -24586);
    }
    slave.machine.advance(50);
    let readings = r#"{"id":"34","ir":1,"value":-24586},{"id":"34","ir":2,"value":-24586}"#;
    assert_eq!(slave.answer_get("/inputir.json?A=1&B=2").as_deref(), Ok(readings));

    slave.machine.force(Discrete.at(1), 0);
    slave.machine.force(Discrete.at(2), 1);
    slave.machine.advance(50);
    let examples = [
        ("/inputdi.json?A=1&B=2", r#"{"id":"34","di":1,"value":0},{"id":"34","di":2,"value":1}"#),
        (
            "/gethr.json?A=0&B=4",
            r#"{"id":"34","hr":0,"value":34},{"id":"34","hr":1,"value":0},{"id":"34","hr":2,"value":-22336},{"id":"34","hr":3,"value":-14335}"#,
        ),
        ("/sethr.json?A=11&B=234", r#"{"id":"34","hr":11,"value":234}"#),
        ("/setcoil.json?A=3&B=1", r#"{"id":"34","coil":3,"value":1}"#),
    ];
    for (target, body) in examples {
        assert_eq!(slave.answer_get(target).as_deref(), Ok(body));
    }
    assert_eq!([Holding.at(11), Coil.at(3)].map(|register| slave.machine.peek(register)), [234, 1]);
    let wrong =
        ["/", "/gethr.json", "/gethr.json?A=-1&B=1", "/gethr.json?A=0&B=9999", "/setcoil.json?A=99&B=1"];
    assert_eq!(wrong.map(|target| slave.answer_get(target).err()), [404, 400, 400, 400, 400].map(Some));
}

#[test]
fn modbus_tcp_keeps_the_transaction_and_answers_its_own_unit_and_255() {
    let mut slave = module("ddl04er");
    let mut ask = |unit| slave.answer_tcp(&[0xAB, 0xCD, 0, 0, 0, 6, unit, 3, 0, 0, 0, 1]);
    assert_eq!([ask(34), ask(255)], [34, 255].map(|unit| vec![0xAB, 0xCD, 0, 0, 0, 5, unit, 3, 2, 0, 34]));
    assert!(ask(1).is_empty());
    assert_eq!([*b"GET / ", [0, 1, 0, 0, 0, 6]].map(Slave::tcp_length), [None, Some(12)]);
}

#[test]
fn the_manuals_topics() {
    let kitchen = module_topic("Мой дом/Кухня", 34);
    assert_eq!(command_topic(&kitchen, "GREEN").as_deref(), Some("Мой дом/Кухня/ADR:34/GREEN/set"));
    assert_eq!(
        ["HR30", "DI1", "IR11"].map(|channel| command_topic("m", channel)),
        [Some("m/HR30/set".to_owned()), None, None]
    );
    let command = Topic { module: "REL/DRM88ER/ADR:1", channel: "COIL3", is_command: true };
    assert_eq!(Topic::parse("REL/DRM88ER/ADR:1/COIL3/on"), Some(command));
    assert_eq!(["$SYS/broker", "a/b/ADR:x/DI1", "a/b/ADR:1/"].map(Topic::parse), [None; 3]);
    let payloads = ["200", "22.6 °C", "-0.05V", "65535", "22,6", "", "<b>", "1.2.3"];
    assert_eq!(
        payloads.map(payload_word),
        [Some((200, 0)), Some((226, 1)), Some((-5, 2)), Some((-1, 0)), None, None, None, None]
    );

    let (mut slave, names) = (module("ddl04er"), [("GREEN".to_owned(), Holding.at(31))]);
    let commands = [
        ("COIL3/on", "1"),
        ("HR30/set", "500"),
        ("GREEN/set", "200"),
        ("HR30/on", "7"),
        ("HR30", "8"),
        ("HR30/set", "x"),
    ];
    for (ending, payload) in commands {
        slave.obey(&kitchen, &names, &format!("{kitchen}/{ending}"), payload);
    }
    slave.obey(&kitchen, &names, "Мой дом/Зал/ADR:34/HR30/set", "9");
    let published = slave.publications(&kitchen, &names);
    for (channel, payload) in
        [("COIL3", "1"), ("HR30", "500"), ("HR31", "200"), ("GREEN", "200"), ("COIL8", "0")]
    {
        assert!(
            published.contains(&(format!("{kitchen}/{channel}"), payload.to_owned())),
            "{channel}: {published:?}"
        );
    }
}
