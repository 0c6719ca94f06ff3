use scenarist_catalog::Space;
use scenarist_sim::{Goal, Recording};

use crate::{analysed, bench, reach};

#[test]
fn a_pulse_of_one_slot_shows_in_a_week_even_if_its_register_is_added_later() {
    let mut bench = bench(&analysed("model drm88r; at 12:00 Wed { Co1 = 1; Co1 = 0 }"));
    reach(&mut bench, Goal::Milliseconds(7 * 86_400_000));
    let end = bench.time();
    bench.trace(&[Space::Coil.at(1)]);
    while bench.work(100_000) {}
    let columns = bench.recording().traces()[0].columns(0.0, bench.recorded_ms(), 7);
    assert_eq!(
        (bench.time(), columns.iter().map(|column| column.high).collect::<Vec<_>>()),
        (end, vec![0, 0, 1, 0, 0, 0, 0])
    );
}

#[test]
fn a_variable_that_changes_within_each_pass_shows_its_range_through_skipped_time() {
    let mut bench = bench(&analysed("model drm88r; IR500 = 3; IR500 = 8"));
    bench.trace(&[Space::Input.at(500)]);
    reach(&mut bench, Goal::Milliseconds(3_600_000));
    let trace = &bench.recording().traces()[0];
    assert!(
        trace.samples().len() < 1000
            && trace.columns(1000.0, 3_599_000.0, 9).iter().all(|it| it.range() == Some([3, 8]))
    );
}

#[test]
fn an_old_spike_outlives_a_million_later_samples() {
    let mut recording = Recording::default();
    recording.follow(&[Space::Input.at(11)]);
    let trace = &mut recording.traces_mut()[0];
    for time in 0..1_000_000 {
        trace.record(time.into(), Some(if time == 105_000 { 999 } else { time % 2 }));
    }
    let highest: Vec<_> = trace.columns(0.0, 1e6, 10).iter().map(|column| column.high).collect();
    assert_eq!((highest, trace.samples().len() <= 20_000), (vec![1, 999, 1, 1, 1, 1, 1, 1, 1, 1], true));
}

#[test]
fn a_csv_file_has_every_change_and_its_names_stay_text() {
    let mut recording = Recording::default();
    recording.follow(&[Space::Coil.at(1), Space::Input.at(11)]);
    for (trace, time, value) in
        [(0, 0.0, Some(0)), (1, 0.0, Some(-5)), (0, 1500.0, Some(1)), (1, 2000.0, None)]
    {
        recording.traces_mut()[trace].record(time, value);
    }
    let csv = recording.to_csv(|register| {
        if register.number == 1 { "свет (Co1)".to_owned() } else { "=A1,\"x\"".to_owned() }
    });
    assert_eq!(
        csv,
        "\u{feff}seconds,свет (Co1),\"'=A1,\"\"x\"\"\"\n0.000000,0,-5\n1.500000,1,-5\n2.000000,1,\n"
    );
}

#[test]
fn an_edge_is_drawn_once_whichever_way_it_goes() {
    let mut recording = Recording::default();
    recording.follow(&[Space::Coil.at(1)]);
    for (time, value) in [(0.0, 0), (5.0, 1), (15.0, 0)] {
        recording.traces_mut()[0].record(time, Some(value));
    }
    assert_eq!(recording.picture([0.0, 20.0], 20.0, 2).heights, [0.0, 1.0, 1.0, 1.0, 0.0, 0.0]);
}
