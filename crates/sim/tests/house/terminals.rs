use jiff::civil::datetime;
use scenarist_catalog::{Model, Role, Space, models};
use scenarist_lang::compile;
use scenarist_sim::{Bench, FULL_SCALE, Setup, Terminal};

use crate::{Running, common::passes};

fn with_role(role: Role, count: usize) -> impl Iterator<Item = &'static Model> {
    models().filter(move |model| model.registers.with_role(role).len() >= count)
}

/// It flips at random moments for 10 ms, and then settles.
fn bounce(running: &mut Running, closed: bool, random: &mut fastrand::Rng) {
    for _ in 0..10 {
        running.machine.set_closed(0, random.bool());
        running.machine.advance(1);
    }
    running.machine.set_closed(0, closed);
}

#[test]
fn a_bouncing_press_of_80_ms_is_one_press_in_an_empty_program_and_in_a_full_one() {
    let mut random = fastrand::Rng::with_seed(17);
    for model in with_role(Role::Contact, 1) {
        let source = "input b = button(1); var shorts, downs, ups, levels
            when b.short { shorts += 1 }; when b.pressed { downs += 1 }
            when b.released { ups += 1 }; when b { levels += 1 }";
        let free = model.slots - Running::new(&model.id, source).machine.program().used().count();
        // A jump to 0 makes the shortest pass that there can be.
        for rest in ["goto 0".to_owned(), "IR500 = IR501\n".repeat(free)] {
            for rate in [model.behaviour.slots_per_ms, model.behaviour.most_slots_per_ms] {
                let mut running = Running::new(&model.id, &format!("{source}\n{rest}"));
                running.machine = running.machine.at_rate(rate.into());
                for _ in 0..25 {
                    running.machine.advance(random.u64(100..200));
                    bounce(&mut running, true, &mut random);
                    running.machine.advance(70);
                    bounce(&mut running, false, &mut random);
                }
                running.machine.advance(200);
                assert_eq!(
                    ["shorts", "downs", "ups", "levels"].map(|it| running.get(it)),
                    [25; 4],
                    "{} {rate}",
                    model.id
                );
            }
        }
    }
}

#[test]
fn buttons_keep_their_times_alone_and_in_a_loop() {
    for (model, count) in with_role(Role::Contact, 3).flat_map(|model| [(model, 1), (model, 3)]) {
        let buttons = (1..=count).map(|n| {
            format!("input b{n} = button({n}); when b{n}.short {{ last = 1 }}; when b{n}.long {{ last = 2 }}; when b{n}.double {{ last = 3 }}\n")
        });
        let tests = r#"
            test "short" { press b1 for 800ms; wait 300ms; expect last == 0; wait 400ms; expect last == 1 }
            test "long" { wait 1s; set b1 = on; wait 1150ms; expect last == 2; set b1 = off; wait 1s; expect last == 2 }
            test "double" { never last == 1; press b1; wait 340ms; press b1 for 2s; wait 1s; expect last == 3 }
            test "two shorts" { never last == 3; press b1; wait 650ms; press b1; wait 1s; expect last == 1 }
            test "held at power-on" { set b1 = on; never last; wait 2s; set b1 = off; wait 1s }"#;
        passes(&model.id, &format!("var last\n{}{tests}", buttons.collect::<String>()));
    }
}

#[test]
fn a_short_press_does_not_wait_where_no_double_is_used_and_the_times_can_be_changed() {
    passes(
        "drm88r",
        r#"input a = button(1); input b = button(2, long: 3s, double: 1s); var x, y
        when a.short { x = 1 }
        when b.long { y = 2 }; when b.double { y = 3 }
        test "at once" { press a; wait 100ms; expect x == 1 }
        test "longer" { press b for 2500ms; wait 2s; expect y == 0; press b for 3200ms; expect y == 2 }
        test "slower" { press b; wait 900ms; press b; expect y == 3 }"#,
    );
}

/// The beta equation, for the circuits that the manuals draw.
fn true_tenths(model: &Model, reading: i16, r25: f64, beta: f64) -> f64 {
    let is_high = model.name == "DDL84R" || model.set == "compact" && model.name.starts_with("DRM");
    let (pull_up, top) = if is_high { (22_000.0, 3.3) } else { (4700.0, 5.0) };
    let volts = f64::from(reading) * top / 4095.0;
    let ohms = pull_up * volts / (5.0 - volts);
    10.0 * (1.0 / (1.0 / 298.15 + (ohms / r25).ln() / beta) - 273.15)
}

#[test]
fn a_thermistor_is_within_half_a_degree_over_its_range() {
    let sensors = [
        (10_000, 3950, [10, 40]),
        (10_000, 3950, [0, 50]),
        (10_000, 3435, [0, 60]),
        (6800, 3980, [5, 45]),
        (12_000, 3740, [20, 90]),
    ];
    for (model, (r25, beta, [low, high])) in
        with_role(Role::ScaleK, 1).flat_map(|model| sensors.map(|it| (model, it)))
    {
        let source = format!(
            "input t = ntc(1, r25: {r25}, beta: {beta}, range: {low}°C..{high}°C); var seen; seen = t"
        );
        let (mut running, mut tried) = (Running::new(&model.id, &source), 0);
        for reading in (40..4050).step_by(7) {
            let wanted = true_tenths(model, reading, r25.into(), beta.into());
            if (f64::from(low * 10)..=f64::from(high * 10)).contains(&wanted) {
                running.machine.set_input_level(0, reading);
                running.machine.advance(400);
                let miss = f64::from(running.get("seen")) - wanted;
                assert!(miss.abs() <= 5.0, "{}: {source}: {miss} at {reading}", model.id);
                tried += 1;
            }
        }
        assert!(tried > 100, "{}: {source}", model.id);
    }
}

#[test]
fn an_outdoor_thermistor_fits_where_the_input_reaches() {
    let source = "input t = ntc(1, r25: 10000, beta: 3950, range: -30°C..100°C); var seen; seen = t";
    let (mut running, model) =
        (Running::new("ddm845r", source), scenarist_catalog::model("ddm845r").unwrap());
    for reading in (550..3970).step_by(19) {
        running.machine.set_input_level(0, reading);
        running.machine.advance(400);
        assert!(
            (f64::from(running.get("seen")) - true_tenths(model, reading, 10_000.0, 3950.0)).abs() <= 5.0,
            "{reading}"
        );
    }
}

#[test]
fn a_narrow_range_needs_only_k_n_and_b() {
    let slots = |range: &str| {
        let source = format!("model drm88r; input t = ntc(1, r25: 10000, beta: 3950{range}); IR500 = t");
        compile(&source).program.unwrap().used().count()
    };
    // The wait at power-on, the reading, and the assignment.
    assert_eq!(slots(", range: 18°C..28°C"), 5);
    assert!(slots("") <= 8);
}

#[test]
fn a_sensor_is_never_read_before_it_is_measured_and_knows_a_bad_wire() {
    for model in with_role(Role::ScaleK, 2) {
        passes(
            &model.id,
            r#"input t = ntc(1, r25: 10000, beta: 3950, trim: -1.5°C); input h = sensor(2, from: 1V..3V, to: 0%..100%)
            var cold, sound, damp
            if t < 15°C { cold = on }
            sound = t.ok and h.ok
            damp = h > 60%
            test "power-on" { set t = 22°C; set h = 50%; never cold; never t > 30°C or h < 10%; wait 1s; outage; wait 1s; expect sound; expect t == 22°C }
            test "levels" { set t = 22°C; set h = 65%; wait 1s; expect damp == on; set h = 55%; wait 1s; expect damp == off }
            test "broken" { set h = 50%; set t.ok = off; wait 1s; expect not sound }
            test "shorted" { set t = 22°C; set IR2 = 0; wait 1s; expect not sound; set h = 50%; set IR1 = 0; wait 1s; expect not sound }"#,
        );
    }
}

#[test]
fn a_room_warms_through_a_thermistor() {
    passes(
        "drm88r",
        r#"input air = ntc(1, r25: 10000, beta: 3950); output heater = relay(1)
        if air < 21°C { heater = on } else if air > 22°C { heater = off }
        thing room(heater: heater, sensor: air, start: 15°C, inertia: 20min)
        test "it settles" { wait 1s; expect air == 15°C; wait 1h; never air < 20°C; never air > 23.5°C; wait 1h }"#,
    );
}

#[test]
fn a_channel_ramps_though_it_is_assigned_on_every_pass_and_is_never_negative() {
    for model in with_role(Role::Level, 1) {
        let mut running =
            Running::new(&model.id, "output lamp = channel(1); var level = 50%; lamp = level - 10%");
        running.machine.advance(5000);
        assert_eq!(running.get("lamp"), 410, "{}", model.id);
        assert!(running.machine.output_level(0) > 400, "{}", model.id);
        running.machine.force(running.register("level"), 0);
        running.machine.advance(100);
        assert_eq!(running.get("lamp"), 0, "{}", model.id);
    }
}

const FLOOR: &str =
    "model drm88r; input floor = ntc(1, r25: 10000, beta: 3950); Co1 = floor.ok and floor < 24°C";

fn open_on(bench: &mut Bench, source: &str) {
    let compiled = compile(source);
    bench.set_up(Setup {
        settings: compiled.settings,
        ..Setup::new(compiled.program.expect("a program"), Vec::new())
    });
    bench.set_sensors(&compiled.gauges);
}

fn floor_bench() -> Bench {
    let mut bench = Bench::new(
        compile("model drm88r").program.expect("a program"),
        Vec::new(),
        datetime(2026, 1, 1, 0, 0, 0, 0).into(),
    );
    open_on(&mut bench, FLOOR);
    bench
}

#[test]
fn a_sensor_is_on_the_bench_from_power_on_stays_through_an_edit_and_goes_with_its_program() {
    let (mut bench, adc) = (floor_bench(), Space::Input.at(1));
    let shown = |bench: &Bench| compile(FLOOR).gauges[&adc].value(bench.machine().input_level(0));
    bench.advance(2000);
    assert_eq!((shown(&bench), bench.last_change(0, 0)), (Some(250), None));

    bench.set_level(Terminal { module: 0, input: 0 }, compile(FLOOR).gauges[&adc].word_for(180));
    open_on(&mut bench, &FLOOR.replace("24", "23"));
    assert_eq!(shown(&bench), Some(180));

    open_on(&mut bench, "model drm88r; toggle(Co1, DI1)");
    assert_eq!(bench.machine().input_level(0), FULL_SCALE);
    open_on(&mut bench, &FLOOR.replace("drm88r", "ddm845r"));
    assert_ne!(bench.machine().input_level(0), FULL_SCALE);
}

#[test]
fn a_waveform_has_a_gap_where_a_sensor_has_no_reading() {
    let (mut bench, adc) = (floor_bench(), Space::Input.at(1));
    bench.trace(&[adc]);
    while bench.work(100_000) {}
    bench.advance(2000);
    let gauge = &compile(FLOOR).gauges[&adc];
    let value = |_, counts: i32| gauge.value(counts as i16).map(i32::from);
    assert_eq!(bench.recording().picture_of(&value, [0.0, 2000.0], 2000.0, 10).ranges, [[250, 250]]);
    bench.set_level(Terminal { module: 0, input: 0 }, FULL_SCALE);
    bench.advance(2000);
    let broken = bench.recording().picture_of(&value, [3000.0, 4000.0], 4000.0, 10);
    assert!(broken.heights.iter().all(|height| height.is_nan()));
}
