//! The sheets of resources, of their schedules, and of the edges that their routes follow.

use std::collections::HashMap;

use super::form::{Form, measure};
use super::list::{self, List, fault};
use super::targets::{Places, Targets};
use crate::error::InputError;
use crate::formats::sheet::labels::{Hint, is_statistic};
use crate::formats::text::{listed, quoted};
use crate::formats::{ReadOptions, Reading, overrides};
use crate::game::{Duties, Edge, Resource, Routes, Schedule, Security};
use crate::number::Rational;

pub(super) const KINDS: Form = Form {
    holds: "resources",
    names: "resources resource units teams",
    fields: &[
        "name|resource|resources|kind|type|unit|team|resource name|resource type",
        "count|number|units|quantity|qty|available|how many|number of units",
        "targets|target|covers|can cover",
        "base|bases|home|start",
        "length|max length|route length|range",
        "dwell|dwell time",
        "cost|cost per length|travel cost",
    ],
    telling: &["resource|resources|resource name", "count|number|units|quantity"],
    may_be_prose: false,
};

pub(super) const SCHEDULES: Form = Form {
    holds: "schedules",
    names: "schedules schedule",
    fields: &[
        "resource|kind|type|unit|team|resource name|resource type",
        "schedule|name|schedule name|id|schedule id|route|tour|patrol",
        "targets|target|covers|stops|sites|site",
        "cost",
    ],
    telling: &["schedule|schedule name", "targets|target|covers"],
    may_be_prose: false,
};

pub(super) const EDGES: Form = Form {
    holds: "edges",
    names: "edges edge roads",
    fields: &[
        "from|source|start|origin",
        "to|target|end|destination",
        "length|distance|time|travel time|minutes|weight",
    ],
    telling: &["from", "to", "length|distance|time|travel time"],
    may_be_prose: false,
};

/// The kinds of resource, and the map.
type Fleet = (Vec<Resource>, Vec<Edge>);

pub(super) struct Sheets<'a> {
    pub(super) kinds: Option<List<'a>>,
    pub(super) schedules: Option<List<'a>>,
    pub(super) edges: Option<List<'a>>,
}

impl Sheets<'_> {
    /// None if the resources are just a number. Schedules alone are those of so many units.
    pub(super) fn read(
        &mut self,
        targets: &Targets,
        stated: Option<usize>,
        options: &ReadOptions,
        reading: &mut Reading,
    ) -> Result<Option<Fleet>, InputError> {
        let mut places = Places::new(targets);
        let mut kinds = match (&mut self.kinds, &self.schedules) {
            (Some(list), _) => {
                list.require(&["count"])?;
                drop_asides(list, reading);
                let kinds = list.rows.iter().map(|&row| kind(list, row, &mut places));
                kinds.collect::<Result<_, _>>()?
            }
            (None, Some(list)) => {
                let name =
                    Some(list.text(list.rows[0], "resource")).filter(|name| !name.is_empty());
                let count = overrides::resources(stated, options)?;
                vec![Resource::new(name.unwrap_or("resource"), count, Duties::AnyTarget)]
            }
            (None, None) => Vec::new(),
        };
        if let Some(list) = &self.schedules {
            add_schedules(list, &mut kinds, targets, reading)?;
            let free = kinds.iter().filter(|kind| kind.duties == Duties::AnyTarget);
            for Resource { name, .. } in free {
                reading.say(format!(
                    "{} has no schedules, so a unit takes any one target.",
                    quoted(name)
                ));
            }
        }
        let has_routes = kinds.iter().any(|kind| matches!(kind.duties, Duties::Routes(_)));
        let edges = match &self.edges {
            Some(list) if has_routes => {
                ["from", "to", "length"]
                    .into_iter()
                    .try_for_each(|field| list.require(&[field]))?;
                self.kinds.iter().try_for_each(|kinds| check_measures(kinds, list))?;
                let edges = list.rows.iter().map(|&row| edge(list, row, &mut places));
                edges.collect::<Result<_, _>>()?
            }
            Some(_) => {
                let message = "the edges are not used, since no resource has a base and a length";
                reading.warn("ignored_sheets", message);
                Vec::new()
            }
            None => Vec::new(),
        };
        Ok((!kinds.is_empty()).then_some((kinds, edges)))
    }

    /// Moves an error from its JSON pointer to its sheet.
    pub(super) fn relocate(&self, error: InputError) -> InputError {
        match error.place.as_deref() {
            Some(place) if place.starts_with("/edges") => {
                list::relocate(self.edges.as_ref(), error)
            }
            Some(_) => list::relocate(self.kinds.as_ref().or(self.schedules.as_ref()), error),
            None => error,
        }
    }
}

/// Says what the force is, and warns of the targets that it cannot cover, as after a slip in a name.
pub(super) fn account(game: &Security, reading: &mut Reading) {
    let Some(fleet) = game.fleet() else { return };
    let kinds = fleet.kinds.iter().map(|kind| format!("{} of {}", kind.count, quoted(&kind.name)));
    reading.say(format!("The units are {}.", listed(kinds)));
    let mut is_open = vec![true; game.targets().len()];
    let tours = fleet.tours.iter().filter(|tour| fleet.kinds[tour.kind].count > 0);
    tours.flat_map(|tour| &tour.targets).for_each(|&target| is_open[target] = false);
    let open = game.targets().iter().zip(is_open).filter(|(_, is_open)| *is_open);
    let open = listed(open.map(|(target, _)| quoted(&target.name)));
    if !open.is_empty() {
        reading.warn("unreachable_targets", format!("no unit can cover {open}"));
    }
}

/// Leaves out the rows that are no kinds of resource: a name with nothing beside it, and a total.
fn drop_asides(list: &mut List, reading: &mut Reading) {
    let count = |row: usize| list.text(row, "count").parse::<u32>().map_or(0, u64::from);
    let all: u64 = list.rows.iter().map(|&row| count(row)).sum();
    let is_aside = |&row: &usize| {
        let (name, lacks) = (list.text(row, "name"), |field| list.text(row, field).is_empty());
        let is_sum = !name.is_empty() && is_statistic(name) && 2 * count(row) == all;
        ["targets", "base", "length", "dwell", "cost"].into_iter().all(lacks)
            && (lacks("count") || is_sum || Hint::of(name).names_total())
    };
    let (asides, rows) = list.rows.iter().copied().partition(is_aside);
    list.warn_of_skipped(asides, reading);
    list.rows = rows;
}

/// A route adds up its edges and its stays, so their headings must not name different units.
fn check_measures(kinds: &List, edges: &List) -> Result<(), InputError> {
    let headings = [kinds.heading("length"), kinds.heading("dwell"), edges.heading("length")];
    let mut measured = headings.into_iter().filter(|heading| measure(heading).is_some());
    let first = measured.next().unwrap_or_default();
    let Some(other) = measured.find(|other| measure(other) != measure(first)) else {
        return Ok(());
    };
    let message = format!(
        "{} and {} have different units, and a route's length, its dwell and the edges need the same",
        quoted(first),
        quoted(other)
    );
    Err(list::relocate(Some(kinds), fault(message)))
}

fn kind(list: &List, row: usize, places: &mut Places) -> Result<Resource, InputError> {
    let targets = places.targets;
    let whole = |count: Rational| count.to_string().parse::<usize>().ok();
    let count = list.number(row, "count")?.map_or(Some(1), whole).ok_or_else(|| {
        list.locate(fault("a count is a whole number, and not negative"), row, "count")
    })?;
    let given = |field: &&str| !list.text(row, field).is_empty();
    let name = match list.text(row, "name") {
        "" if list.rows.len() > 1 => return Err(list.missing(row, "name")),
        "" => "resource",
        name => name,
    };
    let listed = list.targets(row, targets)?;
    let duties = match ["base", "length", "dwell", "cost"].into_iter().find(given) {
        None if listed.is_empty() => Duties::AnyTarget,
        None => Duties::Targets(listed),
        Some(field) if !given(&"base") || !listed.is_empty() => {
            let message = format!(
                "{field:?} is for routes, which have a base and a length, and no list of targets; \
                 a schedule's cost goes on the sheet of schedules"
            );
            return Err(list.locate(fault(message), row, field));
        }
        Some(_) => {
            let bases = targets.items(list.text(row, "base"));
            let length = list.amount(row, "length")?.ok_or_else(|| list.missing(row, "length"))?;
            let mut routes = Routes::new(bases.map(|base| places.spelt(base)).collect(), length);
            routes.dwell = list.amount(row, "dwell")?.unwrap_or_default();
            routes.cost = list.amount(row, "cost")?.unwrap_or_default();
            Duties::Routes(routes)
        }
    };
    Ok(Resource::new(name, count, duties))
}

/// Rows with the same name make one schedule, and an empty resource is the one above.
fn add_schedules(
    list: &List,
    kinds: &mut [Resource],
    targets: &Targets,
    reading: &mut Reading,
) -> Result<(), InputError> {
    list.require(&["targets"])?;
    let by_name: HashMap<String, usize> =
        kinds.iter().map(|kind| kind.name.to_lowercase()).zip(0..).collect();
    let is_named = list.rows.iter().any(|&row| !list.text(row, "schedule").is_empty());
    let (mut owner, mut known) = ((kinds.len() == 1).then_some(0), HashMap::new());
    let (mut joined, mut has_lists) = (Vec::new(), false);
    for &row in &list.rows {
        list.limits.effort.proceed()?;
        let refuse = |field, message: String| list.locate(fault(message), row, field);
        let resource = list.text(row, "resource");
        if !resource.is_empty() {
            let unknown = || format!("{} has no count on a sheet of resources", quoted(resource));
            let found = by_name.get(&resource.to_lowercase());
            owner = Some(*found.ok_or_else(|| refuse("resource", unknown()))?);
        }
        let index = owner.ok_or_else(|| list.missing(row, "resource"))?;
        let Resource { name: kind, duties, .. } = &mut kinds[index];
        if *duties == Duties::AnyTarget {
            *duties = Duties::Schedules(Vec::new());
        }
        let Duties::Schedules(schedules) = duties else {
            let message = format!("{} has targets or routes, and so no schedules", quoted(kind));
            return Err(refuse("resource", message));
        };
        let name = match list.text(row, "schedule") {
            "" if is_named => return Err(list.missing(row, "schedule")),
            "" => format!("schedule {}", schedules.len()),
            name => name.to_owned(),
        };
        let (at, priced) = known.entry((index, name.clone())).or_insert((schedules.len(), false));
        if *at == schedules.len() {
            schedules.push(Schedule::new(name, Vec::new()));
        }
        let (schedule, listed) = (&mut schedules[*at], list.targets(row, targets)?);
        if listed.is_empty() {
            return Err(list.missing(row, "targets"));
        }
        has_lists |= listed.len() > 1;
        joined.extend((!schedule.targets.is_empty()).then_some(row));
        schedule.targets.extend(listed);
        if let Some(cost) = list.amount(row, "cost")? {
            if std::mem::replace(priced, true) && cost != schedule.cost {
                let message =
                    format!("{} has another cost in an earlier row", quoted(&schedule.name));
                return Err(refuse("cost", message));
            }
            schedule.cost = cost;
        }
    }
    // Where a row can be a whole schedule, a repeated name may be a slip.
    if has_lists {
        let text = "these rows were added to an earlier schedule of the same name; rename any \
                    that is a schedule of its own";
        list.warn_of_rows(joined, ["ambiguous_layout", text], reading);
    }
    Ok(())
}

fn edge(list: &List, row: usize, places: &mut Places) -> Result<Edge, InputError> {
    let [from, to] = ["from", "to"].map(|end| match list.text(row, end) {
        "" => Err(list.missing(row, end)),
        name => Ok(places.spelt(name)),
    });
    let length = list.amount(row, "length")?.ok_or_else(|| list.missing(row, "length"))?;
    Ok(Edge::new(from?, to?, length))
}
