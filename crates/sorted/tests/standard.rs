#![allow(deprecated)]

use std::collections::{BTreeMap, BTreeSet};

use scenarist_sorted::{SortedMap, SortedSet};

#[test]
fn they_do_what_the_standard_ones_do() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut map, mut standard_map, mut set, mut standard_set) =
        (SortedMap::new(), BTreeMap::new(), SortedSet::new(), BTreeSet::new());
    for value in 0..5000 {
        let key = random.u8(..40);
        match random.u8(..5) {
            0 => assert_eq!(
                (map.insert(key, value), set.insert(key)),
                (standard_map.insert(key, value), standard_set.insert(key))
            ),
            1 => assert_eq!(
                (map.remove(&key), set.remove(&key)),
                (standard_map.remove(&key), standard_set.remove(&key))
            ),
            2 => assert_eq!(
                map.entry(key).and_modify(|it| *it += 1).or_insert(value),
                standard_map.entry(key).and_modify(|it| *it += 1).or_insert(value)
            ),
            3 => assert_eq!(
                (map.get(&key), set.contains(&key)),
                (standard_map.get(&key), standard_set.contains(&key))
            ),
            _ => {
                map.extend([(key, 1), (key, value)]);
                standard_map.extend([(key, 1), (key, value)]);
            }
        }
        assert!(map.iter().eq(&standard_map) && set.iter().eq(&standard_set));
    }
}
