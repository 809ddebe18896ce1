//! Games as JSON that reads back exactly.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::interval::Interval;
use crate::formats::literal;
use crate::game::{Attacker, Constraint, Duties, Edge, FollowerType, Game, Resource, Target};
use crate::number::{Exact, Numbers, Rational};

/// Writes a game, with a line for each field and for each entry of a list at the top.
pub fn write_json(game: &Game, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write_description(game, &mut out)?;
    if let Game::NormalForm(game) = game {
        let (shape, payoffs) = (game.shape(), game.payoffs());
        let mut next = 0;
        write_list(&mut out, "payoffs", &shape, |out, _| {
            write_table(out, &shape, payoffs, &mut next)
        })?;
    }
    out.write_all(b"\n}\n")?;
    out.flush()
}

/// A game's JSON without the payoffs of a normal-form game.
pub(in crate::formats) fn describe(game: &Game) -> String {
    let mut bytes = Vec::new();
    write_description(game, &mut bytes).expect("memory can be written");
    String::from_utf8(bytes).expect("JSON is UTF-8") + "}"
}

fn write_description<W: Write>(game: &Game, out: &mut W) -> io::Result<()> {
    let kind = match game {
        Game::NormalForm(_) => "normal_form",
        Game::Security(_) => "security",
        Game::Bayesian(_) => "bayesian",
    };
    write!(out, "{{\n  \"type\": \"{kind}\"")?;
    if let Some(title) = game.title() {
        write_field(out, "title", title)?;
    }
    match game {
        Game::NormalForm(game) => {
            write_list(out, "players", game.players(), |out, player| {
                Object::open(out, "name", &player.name)?
                    .field("actions", Some(&player.actions))?
                    .close()
            })?;
            write_field(out, "leader", game.leader())?;
        }
        Game::Security(game) => {
            match game.kinds() {
                Some(kinds) => write_list(out, "resources", kinds, |out, kind| {
                    write_resource(out, kind, game.targets())
                })?,
                None => write_field(out, "resources", game.resources())?,
            }
            if !game.edges().is_empty() {
                write_list(out, "edges", game.edges(), write_edge)?;
            }
            write_field(out, "interaction", game.interaction())?;
            write_list(out, "targets", game.targets(), write_target)?;
            write_list(out, "attackers", game.attackers(), write_attacker)?;
        }
        Game::Bayesian(game) => {
            write_field(out, "actions", game.actions())?;
            write_list(out, "types", game.types(), write_type)?;
        }
    }
    match game.constraints() {
        [] => Ok(()),
        constraints => write_list(out, "constraints", constraints, write_constraint),
    }
}

fn write_target(out: &mut impl Write, target: &Target) -> io::Result<()> {
    Object::open(out, "name", &target.name)?
        .field("covered", Some(exact(&target.covered)))?
        .field("uncovered", Some(exact(&target.uncovered)))?
        .field("min_coverage", unless(&target.min_coverage, &Rational::ZERO))?
        .field("max_coverage", unless(&target.max_coverage, &Rational::ONE))?
        .field("position", target.position)?
        .close()
}

fn write_resource(out: &mut impl Write, kind: &Resource, targets: &[Target]) -> io::Result<()> {
    let names = |listed: &[usize]| listed.iter().map(|&at| &targets[at].name).collect::<Vec<_>>();
    let mut object = Object::open(out, "name", &kind.name)?.field("count", Some(kind.count))?;
    match &kind.duties {
        Duties::AnyTarget => {}
        Duties::Targets(listed) => object = object.field("targets", Some(names(listed)))?,
        Duties::Schedules(schedules) => {
            object.0.write_all(b", \"schedules\": [")?;
            for (index, schedule) in schedules.iter().enumerate() {
                object.0.write_all(if index == 0 { b"\n      " } else { b",\n      " })?;
                Object::open(object.0, "name", &schedule.name)?
                    .field("targets", Some(names(&schedule.targets)))?
                    .field("cost", unless(&schedule.cost, &Rational::ZERO))?
                    .close()?;
            }
            object.0.write_all(b"]")?;
        }
        Duties::Routes(routes) => {
            object.0.write_all(b", \"routes\": ")?;
            match &routes.bases[..] {
                [only] => Object::open(object.0, "base", only)?,
                several => Object::open(object.0, "base", several)?,
            }
            .field("length", Some(exact(&routes.length)))?
            .field("dwell", unless(&routes.dwell, &Rational::ZERO))?
            .field("cost", unless(&routes.cost, &Rational::ZERO))?
            .close()?;
        }
    }
    object.close()
}

fn write_edge(out: &mut impl Write, edge: &Edge) -> io::Result<()> {
    Object::open(out, "from", &edge.from)?
        .field("to", Some(&edge.to))?
        .field("length", Some(exact(&edge.length)))?
        .close()
}

fn write_attacker(out: &mut impl Write, attacker: &Attacker) -> io::Result<()> {
    let abstain = |low| Interval::new(low, attacker.abstain_high.as_ref());
    let ends = |lows, highs: &Option<Vec<_>>| Some(Interval::join(lows, highs.as_deref()));
    Object::open(out, "name", &attacker.name)?
        .field("weight", unless(&attacker.weight, &Rational::ONE))?
        .field("abstain", attacker.abstain.as_ref().map(abstain))?
        .field("covered", ends(&attacker.covered, &attacker.covered_high))?
        .field("uncovered", ends(&attacker.uncovered, &attacker.uncovered_high))?
        .field("defender_covered", attacker.defender_covered.as_deref().map(row))?
        .field("defender_uncovered", attacker.defender_uncovered.as_deref().map(row))?
        .close()
}

fn write_type(out: &mut impl Write, kind: &FollowerType) -> io::Result<()> {
    let shape = [kind.payoffs.len() / kind.actions.len(), kind.actions.len()];
    let object = Object::open(out, "name", &kind.name)?
        .field("weight", unless(&kind.weight, &Rational::ONE))?
        .field("actions", Some(&kind.actions))?;
    for (name, table) in [("payoffs", &kind.payoffs), ("leader_payoffs", &kind.leader_payoffs)] {
        write!(object.0, ", \"{name}\": ")?;
        write_table(object.0, &shape, table, &mut 0)?;
    }
    object.close()
}

fn write_constraint(out: &mut impl Write, constraint: &Constraint) -> io::Result<()> {
    Object::open(out, "coefficients", row(&constraint.coefficients))?
        .field("min", constraint.min.as_ref().map(exact))?
        .field("max", constraint.max.as_ref().map(exact))?
        .close()
}

fn exact(value: &Rational) -> Exact {
    Exact(value.clone())
}

fn unless(value: &Rational, default: &Rational) -> Option<Exact> {
    (value != default).then(|| exact(value))
}

fn row(values: &[Rational]) -> Vec<Exact> {
    values.iter().map(exact).collect()
}

fn write_field(out: &mut impl Write, name: &str, value: impl Serialize) -> io::Result<()> {
    write!(out, ",\n  \"{name}\": ")?;
    Ok(serde_json::to_writer(out, &value)?)
}

fn write_list<W: Write, T>(
    out: &mut W,
    name: &str,
    entries: &[T],
    mut write_entry: impl FnMut(&mut W, &T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, ",\n  \"{name}\": [")?;
    for (index, entry) in entries.iter().enumerate() {
        out.write_all(if index == 0 { b"\n    " } else { b",\n    " })?;
        write_entry(out, entry)?;
    }
    out.write_all(b"\n  ]")
}

/// Writes the payoffs from `next` on as nested lists of this shape.
fn write_table(
    out: &mut impl Write,
    shape: &[usize],
    payoffs: &Numbers,
    next: &mut usize,
) -> io::Result<()> {
    let Some((&length, inner)) = shape.split_first() else {
        *next += 1;
        return literal::write(out, payoffs, *next - 1, "\"");
    };
    for index in 0..length {
        out.write_all(if index == 0 { b"[" } else { b"," })?;
        write_table(out, inner, payoffs, next)?;
    }
    out.write_all(b"]")
}

/// An object on one line, with its fields in the order given.
struct Object<'a, W>(&'a mut W);

impl<'a, W: Write> Object<'a, W> {
    fn open(out: &'a mut W, name: &str, value: impl Serialize) -> io::Result<Self> {
        Self(out).member("{", name, value)
    }

    fn field(self, name: &str, value: Option<impl Serialize>) -> io::Result<Self> {
        match value {
            Some(value) => self.member(", ", name, value),
            None => Ok(self),
        }
    }

    fn member(self, before: &str, name: &str, value: impl Serialize) -> io::Result<Self> {
        write!(self.0, "{before}\"{name}\": ")?;
        serde_json::to_writer(&mut *self.0, &value)?;
        Ok(self)
    }

    fn close(self) -> io::Result<()> {
        self.0.write_all(b"}")
    }
}
