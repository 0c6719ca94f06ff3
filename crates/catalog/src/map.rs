//! Where a model's registers are, and where a simulator keeps them.

use crate::{Access, Group, Register, RegisterInfo, Role, Space, Storage};

/// One register, resolved. A mirror has the location of its original.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// Its place in a dense array of all the model's registers. A run takes adjacent cells.
    pub cell: u16,
    /// Its place in its run.
    pub index: u16,
    pub role: Role,
    pub access: Access,
    pub storage: Storage,
}

/// Neighbouring registers with one name, as a table shows them.
pub struct Row<'a> {
    pub first: Register,
    pub last: Register,
    pub info: &'a RegisterInfo,
}

#[derive(Clone, Copy)]
struct Indexed {
    location: Location,
    run: u16,
}

#[derive(Clone)]
pub struct RegisterMap {
    runs: Vec<RegisterInfo>,
    /// By space, then by number.
    entries: [Vec<Option<Indexed>>; Space::ALL.len()],
    /// By role, in the order of their runs.
    roles: Vec<Vec<(Register, Location)>>,
    defaults: Vec<i16>,
}

impl RegisterMap {
    /// Where runs overlap, the later one wins. That lets a model put its inputs over the variables.
    pub(crate) fn new(runs: Vec<RegisterInfo>) -> Result<Self, String> {
        let mut map =
            Self { runs: Vec::new(), entries: Default::default(), roles: Vec::new(), defaults: Vec::new() };
        let (mirrors, originals): (Vec<_>, Vec<_>) = runs.into_iter().partition(|run| run.mirrors.is_some());
        for run in originals.into_iter().chain(mirrors) {
            for (register, index) in run.registers().zip(0..) {
                let location = match run.mirrors.map(|original| original.plus(index)) {
                    Some(original) => {
                        map.locate(original).ok_or(format!("{register} mirrors missing {original}"))?
                    }
                    None => map.allocate(&run, register, index),
                };
                let entries = &mut map.entries[register.space as usize - 1];
                let number = usize::from(register.number);
                entries.resize(entries.len().max(number + 1), None);
                entries[number] = Some(Indexed { location, run: map.runs.len() as u16 });
            }
            map.runs.push(run);
        }
        map.roles = map.group_by_role();
        Ok(map)
    }

    fn allocate(&mut self, run: &RegisterInfo, register: Register, index: u16) -> Location {
        let cell = self.defaults.len() as u16;
        self.defaults.push(run.default(register) as i16);
        Location { cell, index, role: run.role, access: run.access, storage: run.storage }
    }

    fn group_by_role(&self) -> Vec<Vec<(Register, Location)>> {
        let mut roles: Vec<Vec<_>> = Vec::new();
        for (register, location) in self.originals() {
            roles.resize(roles.len().max(location.role as usize + 1), Vec::new());
            roles[location.role as usize].push((register, location));
        }
        roles
    }

    fn entry(&self, register: Register) -> Option<Indexed> {
        *self.entries[register.space as usize - 1].get(usize::from(register.number))?
    }

    #[inline]
    pub fn locate(&self, register: Register) -> Option<Location> {
        self.entry(register).map(|entry| entry.location)
    }

    pub fn info(&self, register: Register) -> Option<&RegisterInfo> {
        self.entry(register).map(|entry| &self.runs[usize::from(entry.run)])
    }

    /// Every register in order, with its run.
    pub fn all(&self) -> impl Iterator<Item = (Register, &RegisterInfo)> {
        let registers = Space::ALL
            .into_iter()
            .zip(&self.entries)
            .flat_map(|(space, entries)| (0..entries.len()).map(move |number| space.at(number as u16)));
        registers.filter_map(|register| Some((register, self.info(register)?)))
    }

    pub fn rows(&self) -> Vec<Row<'_>> {
        let mut rows: Vec<Row> = Vec::new();
        for (register, info) in self.all() {
            match rows.last_mut() {
                Some(row)
                    if row.last.plus(1) == register
                        && row.info.name(row.first).reads_as(&info.name(register)) =>
                {
                    row.last = register;
                }
                _ => rows.push(Row { first: register, last: register, info }),
            }
        }
        rows
    }

    /// Every register that is not a mirror.
    pub fn originals(&self) -> impl Iterator<Item = (Register, Location)> {
        let originals = self.all().filter(|(_, info)| info.mirrors.is_none());
        originals.filter_map(|(register, _)| Some((register, self.locate(register)?)))
    }

    /// The registers with a role, in order.
    pub fn with_role(&self, role: Role) -> &[(Register, Location)] {
        self.roles.get(role as usize).map_or(&[], Vec::as_slice)
    }

    pub fn first(&self, role: Role) -> Option<Register> {
        self.nth(role, 0)
    }

    pub fn in_group(&self, group: Group) -> impl Iterator<Item = (Register, &RegisterInfo)> {
        self.all().filter(move |(_, info)| info.group == Some(group))
    }

    /// The register that is a second address for this one.
    pub fn mirror_of(&self, register: Register) -> Option<Register> {
        self.runs.iter().find_map(|run| {
            let original = run.mirrors.filter(|original| original.space == register.space)?;
            register
                .number
                .checked_sub(original.number)
                .filter(|&offset| offset < run.count)
                .map(|offset| run.first.plus(offset))
        })
    }

    /// The register itself, or the one that it is a second address for.
    pub fn original(&self, register: Register) -> Register {
        let original = |info: &RegisterInfo| Some(info.mirrors?.plus(register.number - info.first.number));
        self.info(register).and_then(original).unwrap_or(register)
    }

    /// The `index`th register with a role.
    pub fn nth(&self, role: Role, index: usize) -> Option<Register> {
        self.with_role(role).get(index).map(|&(register, _)| register)
    }

    /// The factory value of each cell.
    pub fn defaults(&self) -> &[i16] {
        &self.defaults
    }

    pub(crate) fn runs(&self) -> &[RegisterInfo] {
        &self.runs
    }
}
