//! The fields of a game, gathered in any order and then put together.

use super::bayesian::{self, TypeDraft};
use super::missing;
use super::payoffs::{self, Payoffs};
use super::resources::{self, ResourcesDraft};
use super::scanner::Scanner;
use super::security::{self, AttackerDraft};
use crate::error::InputError;
use crate::formats::limits::Budget;
use crate::formats::lists::{List, Names};
use crate::formats::pointer::Within;
use crate::formats::{ReadOptions, overrides, sums};
use crate::game::{
    Bayesian, Constraint, Edge, Game, Interaction, NormalForm, Player, Security, Target,
};
use crate::number::{Numbers, Rational};

pub(super) const FIELDS: [&str; 13] = [
    "type",
    "title",
    "players",
    "leader",
    "payoffs",
    "constraints",
    "resources",
    "edges",
    "interaction",
    "targets",
    "attackers",
    "actions",
    "types",
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    NormalForm,
    Security,
    Bayesian,
}

const KINDS: [(&str, Kind); 3] =
    [("normal_form", Kind::NormalForm), ("security", Kind::Security), ("bayesian", Kind::Bayesian)];

enum Leader {
    Index(usize),
    Name(String),
}

#[derive(Default)]
struct PlayerDraft {
    name: Option<String>,
    actions: Option<Vec<String>>,
}

struct ConstraintDraft {
    coefficients: List,
    min: Option<Rational>,
    max: Option<Rational>,
}

#[derive(Default)]
pub(super) struct Draft {
    kind: Option<Kind>,
    title: Option<String>,
    constraints: Vec<ConstraintDraft>,
    players: Option<Vec<PlayerDraft>>,
    leader: Option<Leader>,
    payoffs: Option<Payoffs>,
    resources: Option<ResourcesDraft>,
    edges: Option<Vec<Edge>>,
    interaction: Option<Interaction>,
    targets: Option<Vec<Target>>,
    attackers: Option<Vec<AttackerDraft>>,
    actions: Option<Vec<String>>,
    types: Option<Vec<TypeDraft>>,
}

impl Draft {
    pub(super) fn read(scanner: &mut Scanner<'_>) -> Result<Self, InputError> {
        let mut draft = Self::default();
        scanner.fields(&FIELDS, |scanner, field| draft.read_field(scanner, field))?;
        Ok(draft)
    }

    /// Reads the value of one of [`FIELDS`].
    pub(super) fn read_field(
        &mut self,
        scanner: &mut Scanner<'_>,
        field: &str,
    ) -> Result<(), InputError> {
        let (players, most) = (scanner.limits.players, scanner.limits.actions);
        let interactions =
            [("independent", Interaction::Independent), ("shared", Interaction::Shared)];
        match field {
            "type" => self.kind = Some(scanner.choice(&KINDS)?),
            "title" => self.title = Some(scanner.name()?),
            "players" => self.players = Some(scanner.entries(players, field, read_player)?),
            "leader" => self.leader = Some(read_leader(scanner)?),
            "payoffs" => self.payoffs = Some(payoffs::read(scanner)?),
            "constraints" => self.constraints = scanner.entries(most, field, read_constraint)?,
            "resources" => self.resources = Some(resources::read(scanner)?),
            "edges" => self.edges = Some(scanner.entries(most, field, resources::read_edge)?),
            "interaction" => self.interaction = Some(scanner.choice(&interactions)?),
            "targets" => {
                self.targets = Some(scanner.entries(most, field, security::read_target)?)
            }
            "actions" => {
                self.actions = Some(scanner.entries(most, field, |scanner, _| scanner.name())?)
            }
            "types" => self.types = Some(bayesian::read_types(scanner)?),
            _ => self.attackers = Some(scanner.entries(most, field, security::read_attacker)?),
        }
        Ok(())
    }

    pub(super) fn has_leader(&self) -> bool {
        self.leader.is_some()
    }

    /// Supplies the payoffs of a stored game, whose players list all their actions.
    pub(super) fn with_payoffs(mut self, numbers: Numbers) -> Self {
        let count = |player: &PlayerDraft| player.actions.as_ref().map_or(0, Vec::len);
        let shape = self.players.as_ref().map(|players| players.iter().map(count).collect());
        self.payoffs = shape.map(|shape| Payoffs { shape, numbers });
        self
    }

    /// An error with no place is about `options`, not about the document.
    pub(super) fn build(self, options: &ReadOptions) -> Result<Game, InputError> {
        // Without a type, the first of these that is given decides.
        let exclusive = [
            ("payoffs", Kind::NormalForm, self.payoffs.is_some()),
            ("targets", Kind::Security, self.targets.is_some()),
            ("attackers", Kind::Security, self.attackers.is_some()),
            ("types", Kind::Bayesian, self.types.is_some()),
        ];
        let inferred = exclusive.iter().find(|(.., given)| *given).map(|(_, kind, _)| *kind);
        let kind = self.kind.or(inferred).unwrap_or(Kind::NormalForm);
        let lesser = [
            ("players", Kind::NormalForm, self.players.is_some()),
            ("leader", Kind::NormalForm, self.leader.is_some()),
            ("resources", Kind::Security, self.resources.is_some()),
            ("edges", Kind::Security, self.edges.is_some()),
            ("interaction", Kind::Security, self.interaction.is_some()),
            ("actions", Kind::Bayesian, self.actions.is_some()),
        ];
        if let Some((field, ..)) =
            exclusive.iter().chain(&lesser).find(|(_, of, given)| *given && *of != kind)
        {
            let kind = KINDS[kind as usize].0;
            let message = format!("unknown field {field:?} in a game of type {kind:?}");
            return Err(InputError::new("unknown_field", message)).within(field);
        }
        match kind {
            Kind::NormalForm => self.normal_form(options),
            Kind::Security => self.security(options),
            Kind::Bayesian => self.bayesian(options),
        }
    }

    fn bayesian(self, options: &ReadOptions) -> Result<Game, InputError> {
        let (actions, types) =
            bayesian::arrange(self.actions, self.types.ok_or_else(|| missing("types"))?)?;
        overrides::refuse_for_bayesian(options)?;
        let mut game = Bayesian::new(actions, types)?;
        let constraints = constraints(self.constraints, "action", game.actions(), options)?;
        if let Some(title) = self.title {
            game = game.with_title(title);
        }
        Ok(game.with_constraints(constraints)?.into())
    }

    fn normal_form(self, options: &ReadOptions) -> Result<Game, InputError> {
        let Payoffs { shape, numbers } = self.payoffs.ok_or_else(|| missing("payoffs"))?;
        let mut game = match self.players {
            Some(drafts) => NormalForm::new(players(drafts, &shape).within("players")?, numbers)?,
            None => NormalForm::from_shape(&shape, numbers)?,
        };
        if let Some(title) = self.title {
            game = game.with_title(title);
        }
        // Constraints are on the leader that the file names, or else on the one finally chosen.
        let constrain = |game: NormalForm| {
            let actions = &game.players()[game.leader()].actions;
            let constraints = constraints(self.constraints, "action", actions, options)?;
            game.with_constraints(constraints)
        };
        let leader = match self.leader {
            Some(Leader::Index(index)) => index,
            Some(Leader::Name(name)) => overrides::player_named(&game, &name).within("leader")?,
            None => return Ok(constrain(overrides::apply(game, options)?)?.into()),
        };
        Ok(overrides::apply(constrain(game.with_leader(leader)?)?, options)?.into())
    }

    fn security(self, options: &ReadOptions) -> Result<Game, InputError> {
        let targets = self.targets.ok_or_else(|| missing("targets"))?;
        let attackers = self.attackers.ok_or_else(|| missing("attackers"))?;
        let edges = self.edges.unwrap_or_default();
        let (stated, kinds) = match self.resources {
            Some(ResourcesDraft::Kinds(kinds)) => (None, Some(kinds)),
            Some(ResourcesDraft::Count(count)) => (Some(count), None),
            None => (Some(options.resources.ok_or_else(|| missing("resources"))?), None),
        };
        if kinds.is_none() && !edges.is_empty() {
            let message = "edges are for routes: make \"resources\" a list of kinds";
            return Err(InputError::game("/edges", message));
        }
        // Until the kinds are known, any coverage is allowed.
        let resources = match kinds {
            Some(_) => targets.len(),
            None => overrides::resources(stated, options)?,
        };
        sums::admit_coverage(&targets, &options.limits.effort).within("targets")?;
        let names: Vec<String> = targets.iter().map(|target| target.name.clone()).collect();
        let attackers = security::attackers(attackers, &targets, &names, resources)?;
        let mut game = Security::new(resources, targets, attackers)?
            .with_interaction(self.interaction.unwrap_or_default())
            .with_constraints(constraints(self.constraints, "target", &names, options)?)?;
        if let Some(drafts) = kinds {
            let kinds = resources::kinds(drafts, &names).within("resources")?;
            game = overrides::with_kinds(game, kinds, edges, options)?;
        }
        if let Some(title) = self.title {
            game = game.with_title(title);
        }
        Ok(game.into())
    }
}

fn read_leader(scanner: &mut Scanner<'_>) -> Result<Leader, InputError> {
    let leader = match scanner.peek() {
        b'"' => scanner.name().map(Leader::Name),
        b'-' | b'0'..=b'9' => scanner.whole("the leader's index").map(Leader::Index),
        _ => Err(scanner.mismatch("the leader's index or name")),
    };
    leader.map_err(|error| match error.code {
        "invalid_game" => InputError { code: "invalid_leader", ..error },
        _ => error,
    })
}

fn read_player(scanner: &mut Scanner<'_>, _: usize) -> Result<PlayerDraft, InputError> {
    let (mut player, most) = (PlayerDraft::default(), scanner.limits.actions);
    scanner.fields(&["name", "actions"], |scanner, field| {
        match field {
            "name" => player.name = Some(scanner.name()?),
            _ => player.actions = Some(scanner.entries(most, field, |scanner, _| scanner.name())?),
        }
        Ok(())
    })?;
    Ok(player)
}

fn players(drafts: Vec<PlayerDraft>, shape: &[usize]) -> Result<Vec<Player>, InputError> {
    let disagree = |what: &str, listed: usize, table: usize| {
        let message = format!("the payoffs are for {table} {what}, and this list has {listed}");
        InputError::new("invalid_game", message)
    };
    if drafts.len() != shape.len() {
        return Err(disagree("players", drafts.len(), shape.len()));
    }
    let player = |(index, (draft, &count)): (usize, (PlayerDraft, &usize))| {
        let usual = Player::numbered(index, if draft.actions.is_some() { 0 } else { count });
        let actions = draft.actions.unwrap_or(usual.actions);
        if actions.len() != count {
            return Err(disagree("actions", actions.len(), count).at(format!("/{index}/actions")));
        }
        Ok(Player::new(draft.name.unwrap_or(usual.name), actions))
    };
    drafts.into_iter().zip(shape).enumerate().map(player).collect()
}

fn read_constraint(scanner: &mut Scanner<'_>, _: usize) -> Result<ConstraintDraft, InputError> {
    let (mut coefficients, mut min, mut max) = (None, None, None);
    scanner.fields(&["coefficients", "min", "max"], |scanner, field| {
        match field {
            "coefficients" => coefficients = Some(scanner.numbers()?),
            "min" => min = Some(scanner.rational()?),
            _ => max = Some(scanner.rational()?),
        }
        Ok(())
    })?;
    let coefficients = coefficients.ok_or_else(|| missing("coefficients"))?;
    Ok(ConstraintDraft { coefficients, min, max })
}

fn constraints(
    drafts: Vec<ConstraintDraft>,
    kind: &'static str,
    names: &[String],
    options: &ReadOptions,
) -> Result<Vec<Constraint>, InputError> {
    if drafts.is_empty() {
        return Ok(Vec::new());
    }
    // An object with one key becomes a full row, so the rows are counted before they are made.
    let entries = drafts.len().saturating_mul(names.len());
    Budget::new(&options.limits).spend(&Rational::ZERO, entries).within("constraints")?;
    let names = Names::new(kind, names);
    let constraint = |(index, draft): (usize, ConstraintDraft)| {
        let row = names.arrange(draft.coefficients, |_| Some(Rational::ZERO));
        Ok(Constraint::new(row.within("coefficients").within(index)?, draft.min, draft.max))
    };
    drafts.into_iter().enumerate().map(constraint).collect::<Result<_, _>>().within("constraints")
}
