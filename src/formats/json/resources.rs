//! The resources of a security game: a number, or kinds with their schedules and routes.

use super::missing;
use super::scanner::Scanner;
use crate::error::InputError;
use crate::formats::lists::Names;
use crate::formats::pointer::Within;
use crate::game::{Duties, Edge, Resource, Routes, Schedule};
use crate::number::Rational;

pub(super) enum ResourcesDraft {
    Count(usize),
    Kinds(Vec<KindDraft>),
}

/// A kind that names targets which may come later.
pub(super) struct KindDraft {
    resource: Resource,
    targets: Option<Vec<String>>,
    schedules: Option<Vec<ScheduleDraft>>,
}

struct ScheduleDraft {
    schedule: Schedule,
    targets: Vec<String>,
    /// Whether it was written as just its list of targets.
    is_bare: bool,
}

pub(super) fn read(scanner: &mut Scanner<'_>) -> Result<ResourcesDraft, InputError> {
    match scanner.peek() {
        b'[' => (scanner.entries(scanner.limits.actions, "kinds of resource", read_kind))
            .map(ResourcesDraft::Kinds),
        b'{' => Err(scanner.mismatch("a whole number, or a list of kinds")),
        _ => scanner.whole("resources").map(ResourcesDraft::Count),
    }
}

fn read_kind(scanner: &mut Scanner<'_>, index: usize) -> Result<KindDraft, InputError> {
    const DUTIES: [&str; 3] = ["schedules", "targets", "routes"];
    let resource = Resource::new(format!("resource {index}"), 1, Duties::AnyTarget);
    let mut draft = KindDraft { resource, targets: None, schedules: None };
    let given = scanner.fields(&[&["name", "count"][..], &DUTIES].concat(), |scanner, field| {
        match field {
            "name" => draft.resource.name = scanner.name()?,
            "count" => draft.resource.count = scanner.whole(field)?,
            "targets" => draft.targets = Some(read_names(scanner)?),
            "routes" => draft.resource.duties = Duties::Routes(read_routes(scanner)?),
            _ => {
                draft.schedules =
                    Some(scanner.entries(scanner.limits.actions, field, read_schedule)?)
            }
        }
        Ok(())
    })?;
    let mut duties = given.into_iter().filter(|field| DUTIES.contains(field));
    match duties.next().zip(duties.next()) {
        Some((first, second)) => {
            let message = format!("a kind of resource has {first:?} or {second:?}, not both");
            Err(InputError::new("invalid_game", message)).within(second)
        }
        None => Ok(draft),
    }
}

fn read_schedule(scanner: &mut Scanner<'_>, index: usize) -> Result<ScheduleDraft, InputError> {
    let (mut schedule, mut targets) =
        (Schedule::new(format!("schedule {index}"), Vec::new()), None);
    // An empty schedule takes memory too.
    scanner.budget.spend(&Rational::ZERO, 3)?;
    match scanner.peek() {
        b'[' => {
            return Ok(ScheduleDraft { schedule, targets: read_names(scanner)?, is_bare: true });
        }
        b'{' => {}
        _ => return Err(scanner.mismatch("a list of targets, or an object with \"targets\"")),
    }
    scanner.fields(&["name", "targets", "cost"], |scanner, field| {
        match field {
            "name" => schedule.name = scanner.name()?,
            "cost" => schedule.cost = scanner.rational()?,
            _ => targets = Some(read_names(scanner)?),
        }
        Ok(())
    })?;
    Ok(ScheduleDraft {
        schedule,
        targets: targets.ok_or_else(|| missing("targets"))?,
        is_bare: false,
    })
}

fn read_routes(scanner: &mut Scanner<'_>) -> Result<Routes, InputError> {
    let mut routes = Routes::new(Vec::new(), Rational::ZERO);
    let given = scanner.fields(&["base", "length", "dwell", "cost"], |scanner, field| {
        match field {
            "base" if scanner.peek() == b'[' => routes.bases = read_names(scanner)?,
            "base" => routes.bases = vec![scanner.name()?],
            "length" => routes.length = scanner.rational()?,
            "dwell" => routes.dwell = scanner.rational()?,
            _ => routes.cost = scanner.rational()?,
        }
        Ok(())
    })?;
    super::require(&given, &["base", "length"]).map(|()| routes)
}

pub(super) fn read_edge(scanner: &mut Scanner<'_>, _: usize) -> Result<Edge, InputError> {
    let (mut edge, known) = (Edge::new("", "", Rational::ZERO), ["from", "to", "length"]);
    let given = scanner.fields(&known, |scanner, field| {
        match field {
            "from" => edge.from = scanner.name()?,
            "to" => edge.to = scanner.name()?,
            _ => edge.length = scanner.rational()?,
        }
        Ok(())
    })?;
    super::require(&given, &known).map(|()| edge)
}

fn read_names(scanner: &mut Scanner<'_>) -> Result<Vec<String>, InputError> {
    scanner.entries(scanner.limits.actions, "names in one list", |scanner, _| {
        // A name takes about as much memory as a fraction.
        scanner.budget.spend(&Rational::ZERO, 1)?;
        scanner.name()
    })
}

/// Finds the targets that the kinds name.
pub(super) fn kinds(
    drafts: Vec<KindDraft>,
    targets: &[String],
) -> Result<Vec<Resource>, InputError> {
    let names = Names::new("target", targets);
    let find = |listed: &[String]| {
        let found = listed.iter().enumerate().map(|(at, name)| names.index(name).within(at));
        found.collect::<Result<Vec<_>, _>>()
    };
    let schedule = |(index, draft): (usize, ScheduleDraft)| {
        let found = find(&draft.targets);
        let targets = if draft.is_bare { found } else { found.within("targets") }.within(index)?;
        Ok(Schedule { targets, ..draft.schedule })
    };
    let kind = |KindDraft { mut resource, targets, schedules }| {
        if let Some(listed) = targets {
            resource.duties = Duties::Targets(find(&listed).within("targets")?);
        }
        if let Some(drafts) = schedules {
            let found: Result<_, _> = drafts.into_iter().enumerate().map(schedule).collect();
            resource.duties = Duties::Schedules(found.within("schedules")?);
        }
        Ok(resource)
    };
    drafts.into_iter().enumerate().map(|(index, draft)| kind(draft).within(index)).collect()
}
